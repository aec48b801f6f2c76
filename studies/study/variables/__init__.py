"""A variable as the study states it, and the distribution that is built from that."""
