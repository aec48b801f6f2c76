"""The check of the chain against drawn fields, for a dike with a history or a user's own model.

The chain joins each place to one neighbour, by the one direction in which it fails. That is good to
a tenth for a plain field. But a history ties many places together: a boil weakens the soil beside
it, and survival clears it. And a user's model may fail in opposite directions of one variable.
"""
