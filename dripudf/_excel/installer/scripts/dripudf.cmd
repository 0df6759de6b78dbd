@"%~dp0venv\Scripts\python.exe" -E -P -m dripudf %*
