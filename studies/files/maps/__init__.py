"""Map files: reading their lines, and matching those to sections."""
