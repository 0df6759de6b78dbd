"""The work of setup.cmd. It runs before anything is installed, so it imports only the standard library and itself."""
