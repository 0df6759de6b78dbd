@"%~dp0source\setup.cmd" repair
