@echo off
rem Runs treemass from an unpacked archive.
setlocal
set "JAVA=java"
if defined JAVA_HOME set "JAVA=%JAVA_HOME%\bin\java"
"%JAVA%" -XX:+UseSerialGC -XX:MaxRAMPercentage=75 %TREEMASS_JAVA_OPTS% -jar "%~dp0..\lib\treemass.jar" %*
exit /b %ERRORLEVEL%
