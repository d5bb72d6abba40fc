@echo off
rem Runs Koopman's command line on the jars in ..\lib, with the Java of JAVA_HOME or the PATH, and with JAVA_OPTS.
rem It uses goto, not blocks in brackets, which the bracket in "Program Files (x86)" would close.
setlocal EnableExtensions DisableDelayedExpansion

for %%F in ("%~dp0..") do set "KOOPMAN_HOME=%%~fF"
if not exist "%KOOPMAN_HOME%\lib\jvm.options" goto moved

set "KOOPMAN_JAVA=java.exe"
if not defined JAVA_HOME goto check
set "KOOPMAN_JAVA=%JAVA_HOME:"=%\bin\java.exe"
if not exist "%KOOPMAN_JAVA%" goto wrong_home

:check
rem The line is such as: openjdk version "17.0.15". Java 8 calls itself 1.8.
set "KOOPMAN_RELEASE="
for /f "tokens=2,3" %%A in ('call "%KOOPMAN_JAVA%" -version 2^>^&1') do if "%%A"=="version" set "KOOPMAN_RELEASE=%%~B"
if not defined KOOPMAN_RELEASE goto no_java
for /f "delims=.-+" %%A in ("%KOOPMAN_RELEASE%") do set "KOOPMAN_MAJOR=%%A"
if %KOOPMAN_MAJOR% LSS 17 goto old_java

rem Java refuses two collectors, so one that the user names takes the place of ours.
set "KOOPMAN_COLLECTOR=-XX:+UseSerialGC"
set KOOPMAN_GIVEN=x %JAVA_OPTS% %JAVA_TOOL_OPTIONS% %JDK_JAVA_OPTIONS%
set "KOOPMAN_GIVEN=%KOOPMAN_GIVEN:"=% "
if not "%KOOPMAN_GIVEN:GC =%"=="%KOOPMAN_GIVEN%" set "KOOPMAN_COLLECTOR="

"%KOOPMAN_JAVA%" "@%KOOPMAN_HOME%\lib\jvm.options" "-Dkoopman.home=%KOOPMAN_HOME%" -Dkoopman.shell=cmd %KOOPMAN_COLLECTOR% %JAVA_OPTS% -cp "%KOOPMAN_HOME%\lib\*" dev.koopman.cli.Main %*
exit /b %ERRORLEVEL%

:moved
>&2 echo koopman: "%KOOPMAN_HOME%\lib" is not Koopman's. Put its bin folder on the PATH, rather than copy koopman.cmd.
exit /b 1

:wrong_home
>&2 echo koopman: JAVA_HOME is wrong: there is no "%KOOPMAN_JAVA%". Set it to Java 17 or later.
exit /b 1

:no_java
>&2 echo koopman: "%KOOPMAN_JAVA%" does not run. Install Java 17 or later, or set JAVA_HOME to it.
exit /b 1

:old_java
>&2 echo koopman: "%KOOPMAN_JAVA%" is Java %KOOPMAN_RELEASE%. Install Java 17 or later, or set JAVA_HOME to it.
exit /b 1
