"""Where to measure next. Costs and values are in the study's currency."""

from .base import Probability, ResultPart


class PlannedTest(ResultPart):
    """One test at a chainage along the stretch. `test` is its kind, and `name` that of its spot."""

    name: str
    test: str
    variable: str
    section: str
    chainage: float
    cost: float
    sd: float | None = None
    cov: float | None = None
    is_own: bool = False  # whether the study's `places` put it there


class OneMoreTest(ResultPart):
    """The value of one test of this kind, and no other, at each of some chainages."""

    test: str
    cost: float
    chainages: tuple[float, ...]
    values: tuple[float, ...]


class Investigation(ResultPart):
    """The tests to make before the works, their `cost`, and their `value` before that cost.

    The value is the expected fall in `cost_without_tests`: the least cost of works, plus any risk,
    that keeps the stretch within its limit if the works may follow the soil. `saving` is what
    planning this study again as it stands is expected to take off its plan, and may be negative.
    """

    cost: float
    value: float
    tests: tuple[PlannedTest, ...]
    cost_without_tests: float
    one_more: tuple[OneMoreTest, ...] = ()
    # The study with an empty cell for each test, its table first; as text, or in base64.
    files: dict[str, str] = {}
    # These three are None without tests, and where no works pass today.
    saving: float | None = None
    saving_error: float | None = None  # the standard error of its draws
    no_plan_probability: Probability | None = None  # that no works pass after the readings
    # What the study should change for its plan to follow the soil.
    needs_field: bool = False
    longest_section: float | None = None

    @property
    def pays(self) -> bool:
        return self.value > self.cost

    @property
    def is_advised(self) -> bool:
        """Whether the tests also pay in the study as it stands."""
        return self.pays and (self.saving is None or self.saving > self.cost)

    @property
    def awaits_a_change(self) -> bool:
        """Whether they do not, but might once the plan can follow the soil."""
        return self.pays and not self.is_advised and bool(self.needs_field or self.longest_section)


class NextMeasurement(ResultPart):
    """The one exact reading that most narrows the stretch's pf, whatever it costs.

    `pf_low` and `pf_high` estimate the 5% and 95% values of that pf afterwards, under the study's
    assembly. `tells_of` are the sections whose pf it moves notably, the most moved first.
    """

    variable: str
    section: str
    chainage: float
    pf_low: Probability
    pf_high: Probability
    tells_of: tuple[str, ...] = ()
