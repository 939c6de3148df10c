@echo off
rem Opens the page. Close this window to stop it.
call "%~dp0bin\treemass.cmd" serve %*
if errorlevel 1 pause
