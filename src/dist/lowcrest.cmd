@echo off
rem Runs lowcrest from an unpacked archive.
rem JAVA_HOME picks the JDK; JAVA_OPTS adds JVM options, such as -Xmx256m; LOWCREST_CLASSPATH adds jars of waveforms.
setlocal DisableDelayedExpansion
set "LIB_DIR=%~dp0lib"
set "JAVA_EXE=java.exe"
if defined JAVA_HOME set "JAVA_EXE=%JAVA_HOME:"=%\bin\java.exe"

"%JAVA_EXE%" -version >nul 2>&1
if %ERRORLEVEL% neq 0 goto noJava
rem No Java before 17 knows this option.
"%JAVA_EXE%" --enable-native-access=ALL-UNNAMED -version >nul 2>&1
if %ERRORLEVEL% neq 0 goto oldJava

set "JARS=%LIB_DIR%\lowcrest.jar"
if defined LOWCREST_CLASSPATH set "JARS=%JARS%;%LOWCREST_CLASSPATH%"
"%JAVA_EXE%" "@%LIB_DIR%\jvm.options" --enable-native-access=ALL-UNNAMED %JAVA_OPTS% -cp "%JARS%" lowcrest.cli.Main %*
exit /b %ERRORLEVEL%

:noJava
echo lowcrest: no Java found; install a JDK, 17 or later, or set JAVA_HOME to one 1>&2
exit /b 2

:oldJava
echo lowcrest: this Java is too old; install 17 or later, or set JAVA_HOME to one 1>&2
exit /b 2
