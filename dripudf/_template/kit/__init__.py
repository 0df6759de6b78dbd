"""What sheets are built with: pages, panels, tables, charts and formula patterns."""
