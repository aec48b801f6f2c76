"""One weighted sample of the load at which g fails, which answers every question about it.

`sampler` draws the sample, where `ladder` and `regions` say that it matters. `reweighted` and
`fragility` read answers off it. `critical` is the public front; studies have a front of their own.
"""
