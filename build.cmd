@echo off
rem Builds, tests and packages Pincer. build.sh does the same on Linux and macOS.
setlocal
set "DOTNET_NOLOGO=1"
set "root=%~dp0"
set "artifacts=%~dp0artifacts"
set "stamp=%artifacts%\build\published"
set "options=--configuration Release --verbosity quiet -p:RunAnalyzers=false"

rem The arguments after the command are cut from the whole line, since numbered ones would be split at = and at commas.
set "action=%~1"
if not defined action goto usage
set rest=%*
setlocal EnableDelayedExpansion
set "rest=!rest:*%action%=!"
setlocal DisableDelayedExpansion

for %%a in (run test publish pack native) do if /i "%action%"=="%%a" goto found
:usage
echo usage: build COMMAND
echo.
echo   run ARGS   build what is stale, then run `pincer ARGS`
echo   test       run the tests; further arguments go to `dotnet test`
echo   publish    leave a ready-to-run artifacts\pincer\pincer.exe
echo   pack       leave the library and the tool in artifacts\packages\
echo   native     leave a single native executable, artifacts\native\pincer.exe (needs the C++ build tools)
for %%a in (help -h --help) do if /i "%action%"=="%%a" exit /b 0
exit /b 2

:found
where /q dotnet && goto %action%
echo build.cmd: dotnet is not on the PATH; install the .NET 10 SDK 1>&2
exit /b 2

:run
call :refresh || exit /b 3
dotnet "%artifacts%\pincer\Pincer.Cli.dll" %rest%
exit /b %errorlevel%

:test
cd /d "%root%"
dotnet test Solver.sln --configuration Release %rest%
exit /b %errorlevel%

:publish
call :refresh || exit /b 3
echo "%artifacts%\pincer\pincer.exe"
exit /b 0

:pack
cd /d "%root%"
if exist artifacts\packages rmdir /s /q artifacts\packages
dotnet pack src\Pincer %options% --artifacts-path "%artifacts%\build\pack" --output artifacts\packages %rest% || exit /b 1
dotnet pack src\Pincer.Cli %options% --artifacts-path "%artifacts%\build\pack" --output artifacts\packages %rest% || exit /b 1
dir /b /s artifacts\packages
exit /b 0

:native
cd /d "%root%"
dotnet publish src\Pincer.Cli %options% --artifacts-path "%artifacts%\build\native" --use-current-runtime -p:PublishAot=true ^
    --output artifacts\native %rest% || exit /b 1
echo "%artifacts%\native\pincer.exe"
exit /b 0

rem MSBuild decides what is stale. Says nothing unless it fails, and leaves standard input and output to pincer.
:refresh
if not exist "%artifacts%\build" mkdir "%artifacts%\build"
pushd "%root%"
dotnet publish src\Pincer.Cli %options% --artifacts-path "%artifacts%\build\publish" --use-current-runtime --no-self-contained ^
    -p:PublishReadyToRun=true --output artifacts\pincer <nul >"%stamp%.log" 2>&1
set "failed=%errorlevel%"
popd
if not "%failed%"=="0" type "%stamp%.log" 1>&2
exit /b %failed%
