"""Where calculations run: in processes of this machine, or on a cluster."""
