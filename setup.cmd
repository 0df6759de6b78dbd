@echo off
rem Double-click this to install or upgrade dripudf. It only finds a Python: the work is in bootstrap.py.
setlocal
set "script=%~dp0dripudf\_excel\bootstrap.py"
set status=1
if not exist "%script%" goto unzip

call :search
if not %status%==9 goto end
echo No fit Python was found. dripudf needs 64-bit (x64) Python 3.11 or later, and not the Microsoft Store's.
set answer=n
set /p "answer=Install it now with winget? [y/n] "
if /i "%answer%"=="s" set answer=y
if /i not "%answer%"=="y" goto manual
call winget install --exact --id Python.Python.3.13 --source winget --architecture x64 --scope user
call :search
if not %status%==9 goto end

:manual
echo Install "Windows installer (64-bit)" from python.org/downloads, then double-click setup.cmd again.
goto end

:unzip
echo Extract the whole zip file first, then double-click setup.cmd in the new folder.

:end
pause
exit /b %status%

:search
set status=9
call :try py -3
call :try python
call :try py -3.13-64
call :try py -3.12-64
call :try py -3.11-64
call :try "%LOCALAPPDATA%\Programs\Python\Python313\python.exe"
exit /b

:try
if not %status%==9 exit /b
%* -c "import sys; sys.exit(sys.version_info < (3, 11))" >nul 2>nul
if not %errorlevel%==0 exit /b
%* "%script%"
set status=%errorlevel%
exit /b
