"""The dike that the history is evidence on: before any works, in a flood of its own duration.

It has the same soil as today's dike, so one sample serves both. Only what is another thing
altogether is drawn apart, under a name of its own.
"""

from dataclasses import dataclass
from functools import cached_property

from distributions import Constant, Distribution, Joint
from limitstates.arrays import Value

from ...study.keys import Settings
from ...study.model import Scenario
from .strength import Strength, Values

DURATION = "peak_duration"


def earlier_name(variable: str) -> str:
    """The name in a sample of the earlier dike's own draw of this variable."""
    return f"earlier_{variable}"


@dataclass(frozen=True)
class EarlierDike:
    """`today` as it was. `survived_duration` is that of the survived flood, if it is known."""

    today: Scenario
    survived_duration: float | None

    @property
    def scenario(self) -> Scenario:
        return self.today.before or self.today

    @cached_property
    def drawn_apart(self) -> dict[str, Distribution]:
        """The variables that it does not share with today's dike, by their usual names."""
        used = {each.name: each.distribution for each in self.scenario.inputs}
        used = {name: each for name, each in used.items() if name in self.scenario.used}
        apart = {name: each for name, each in used.items() if name in self.today.of_the_works}
        if DURATION in used and self.survived_duration is not None:
            apart[DURATION] = Constant(value=self.survived_duration)
        elif DURATION in used and not used[DURATION].is_constant:
            apart[DURATION] = used[DURATION]
        return apart

    @property
    def differs(self) -> bool:
        """Whether it differs from today's dike in today's floods at all."""
        return self.today.before is not None or bool(self.drawn_apart)

    def joint(self, settings: Settings) -> Joint:
        """The variables of both dikes. A correlation stays with the study's own variable."""
        today, replaced = self.today.joint(settings), self.today.of_the_works
        own = {earlier_name(name): each for name, each in self.drawn_apart.items()}

        def sampled_name(name: str) -> str:
            return earlier_name(name) if name in replaced else name

        pairs = {
            (sampled_name(first), sampled_name(second)): coefficient
            for (first, second), coefficient in self.scenario.joint(settings).correlation.items()
        }
        return Joint({**today.marginals, **own}, correlation={**today.correlation, **pairs})

    def _value(self, name: str, sampled: Values) -> Value:
        if name in self.drawn_apart:
            return sampled[earlier_name(name)]
        then, now = self.scenario.input(name), self.today.input(name)
        assert then is not None
        assert now is not None
        if then.distribution is now.distribution:
            return sampled[name]
        if now.distribution.is_constant:
            return then.distribution.median
        # Works moved its distribution, and each sample keeps its quantile.
        return then.distribution.from_standard(now.distribution.to_standard(sampled[name]))

    def strength(self, sampled: Values) -> Strength:
        """Its strength at these samples of `joint`."""
        names = self.scenario.used - {"water_level"}
        return Strength(self.scenario.physics, {name: self._value(name, sampled) for name in names})
