cmake_minimum_required(VERSION 3.16)
project(lowcrest_emulators CXX)

if(NOT CMAKE_BUILD_TYPE)
  set(CMAKE_BUILD_TYPE Release)
endif()
set(CMAKE_CXX_STANDARD 17)
set(CMAKE_CXX_STANDARD_REQUIRED ON)
set(CMAKE_POSITION_INDEPENDENT_CODE ON)
# Both emulators can share a process, and each must keep its own copy of the air's code.
set(CMAKE_CXX_VISIBILITY_PRESET hidden)
# Without -fno-trapping-math, GCC does not vectorise the loops that clip.
add_compile_options(-Wall -Wextra -Werror -fno-trapping-math)

find_package(Threads REQUIRED)
find_path(LIBUSB_INCLUDE_DIR libusb.h PATH_SUFFIXES libusb-1.0)
if(NOT LIBUSB_INCLUDE_DIR)
  message(FATAL_ERROR "libusb.h is missing: install libusb-1.0-0-dev")
endif()
find_package(SoapySDR CONFIG QUIET)
if(NOT SoapySDR_FOUND)
  message(FATAL_ERROR "SoapySDR's headers are missing: install libsoapysdr-dev")
endif()

add_library(air STATIC
  air/amplifier.cpp air/echo.cpp air/modulator.cpp air/oscillator.cpp
  air/burst_log.cpp air/event_log.cpp air/faults.cpp air/front_end.cpp air/mixer.cpp air/path.cpp
  air/receiver.cpp air/resampler.cpp air/settings.cpp air/transmitter.cpp)
target_include_directories(air PUBLIC .)
target_link_libraries(air PUBLIC Threads::Threads)

add_executable(check-settings air/check_settings.cpp)
target_link_libraries(check-settings PRIVATE air)

add_library(usb SHARED
  usb/hackrf.cpp usb/hackrf_streams.cpp usb/libusb_devices.cpp usb/libusb_transfers.cpp)
target_include_directories(usb SYSTEM PRIVATE ${LIBUSB_INCLUDE_DIR})
set_target_properties(usb PROPERTIES OUTPUT_NAME usb-1.0 SOVERSION 0 LIBRARY_OUTPUT_DIRECTORY lib)

add_library(emulated MODULE
  soapy/device_settings.cpp soapy/device_streams.cpp soapy/kind.cpp soapy/receive_stream.cpp
  soapy/registration.cpp soapy/sample_format.cpp soapy/stand_ins.cpp soapy/transmit_stream.cpp)
target_link_libraries(emulated PRIVATE SoapySDR)
set_target_properties(emulated PROPERTIES LIBRARY_OUTPUT_DIRECTORY modules)

foreach(library usb emulated)
  target_link_libraries(${library} PRIVATE air)
  # Staying loaded keeps an unplugged radio away when a client reloads its libraries.
  target_link_options(${library} PRIVATE LINKER:-z,nodelete LINKER:--no-undefined)
endforeach()

# One translation unit for each target shortens the first run of the launcher.
set_target_properties(air usb emulated PROPERTIES UNITY_BUILD ON UNITY_BUILD_BATCH_SIZE 0)
add_custom_target(emulators DEPENDS usb emulated check-settings)

find_library(HACKRF_LIBRARY hackrf)
if(HACKRF_LIBRARY)
  add_library(hackrf-2021 MODULE old_hackrf/libhackrf_2021.cpp)
  # The real library is opened and not linked, or its newer calls could be found through this one.
  target_compile_definitions(hackrf-2021 PRIVATE REAL_LIBHACKRF="${HACKRF_LIBRARY}")
  target_link_libraries(hackrf-2021 PRIVATE ${CMAKE_DL_LIBS})
  set_target_properties(hackrf-2021 PROPERTIES
    CXX_VISIBILITY_PRESET default LIBRARY_OUTPUT_DIRECTORY lib)
  add_dependencies(emulators hackrf-2021)
endif()

enable_testing()
add_subdirectory(test)
