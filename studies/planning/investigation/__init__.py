"""Which tests to make where, and what they are expected to save on the works.

`news` and `choices` are worked out with each section. For the stretch, `decisions` tabulates the
best measure after any news, `reach` says how much news tests give at each place, and `value` makes
money of the two. `search` and `campaigns` choose tests. `replanning` checks what the study as it
stands would save by them, with the plans of `drawn_plans`. `shortfall` says why the two differ,
and `advice` gives the stored results.
"""
