"""The same study computed again with something changed, to set beside its own result."""
