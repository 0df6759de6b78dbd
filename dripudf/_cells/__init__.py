"""What a cell may hold, and how a function is declared. Every value is read and checked here, once."""
