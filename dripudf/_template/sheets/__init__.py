"""A file per sheet of the template."""
