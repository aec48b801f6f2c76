"""The check of the chain against drawn fields, where the dike has a history.

The chain joins each place to one neighbour. That is good to a tenth for a plain field, but a
history ties many places together: a boil weakens the soil beside it, and survival clears it.
"""
