"""The soil along the dike: places, the fields that join them, and measurements of those."""
