"""The way into Excel: our VBA, the files that carry it, and the settings that it reads."""
