cmake_minimum_required(VERSION 3.22)
project(primeap VERSION 0.3.0 LANGUAGES C CXX
        DESCRIPTION "Random primes in arithmetic progressions, as a service")

option(PRIMEAP_BUILD_SERVICE "Build the server and the clients (needs gRPC)" ON)
option(PRIMEAP_BUILD_TESTS "Build the tests" ${PROJECT_IS_TOP_LEVEL})
option(PRIMEAP_BUILD_BENCHMARKS "Build the benchmarks" ${PROJECT_IS_TOP_LEVEL})
option(PRIMEAP_WERROR "Treat compiler warnings as errors" OFF)
set(PRIMEAP_SANITIZE "" CACHE STRING "Sanitizers, as for -fsanitize=")

if(PROJECT_IS_TOP_LEVEL AND NOT CMAKE_BUILD_TYPE AND
   NOT CMAKE_CONFIGURATION_TYPES)
  set(CMAKE_BUILD_TYPE Release CACHE STRING "The kind of build" FORCE)
endif()
# Inside a project with no build type, the kernels would crawl.
add_compile_options($<$<CONFIG:>:-O3>)
# Most of a build goes into parsing the same few large headers.
if(NOT DEFINED CMAKE_UNITY_BUILD)
  set(CMAKE_UNITY_BUILD ON)
endif()
set(CMAKE_CXX_STANDARD 20)
set(CMAKE_CXX_STANDARD_REQUIRED ON)
set(CMAKE_CXX_EXTENSIONS OFF)
set(CMAKE_POSITION_INDEPENDENT_CODE ON)
set(CMAKE_RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR}/bin)

add_compile_options(-Wall -Wextra $<$<BOOL:${PRIMEAP_WERROR}>:-Werror>)
if(PRIMEAP_SANITIZE)
  add_compile_options(-fsanitize=${PRIMEAP_SANITIZE} -fno-sanitize-recover=all
                      -fno-omit-frame-pointer)
  add_link_options(-fsanitize=${PRIMEAP_SANITIZE})
endif()
# Private headers are included by their path from the top of the tree.
include_directories(${PROJECT_SOURCE_DIR})

include(GNUInstallDirs)
find_package(Threads REQUIRED)
find_package(absl CONFIG REQUIRED)
find_package(Boost 1.74 CONFIG REQUIRED)

if(PRIMEAP_BUILD_TESTS)
  enable_testing()
  find_package(GTest CONFIG REQUIRED)
  include(GoogleTest)
endif()

# primeap_add_test(NAME SOURCES file... LIBRARIES target...) builds one
# GoogleTest program and gives each of its tests to CTest.
function(primeap_add_test name)
  if(NOT PRIMEAP_BUILD_TESTS)
    return()
  endif()
  cmake_parse_arguments(ARG "" "" "SOURCES;LIBRARIES" ${ARGN})
  add_executable(${name} ${ARG_SOURCES})
  target_link_libraries(${name} PRIVATE ${ARG_LIBRARIES} GTest::gmock_main)
  # Tests spend their time in the libraries; optimising them only slows builds.
  target_compile_options(${name} PRIVATE -O0)
  target_compile_definitions(${name} PRIVATE
    PRIMEAP_TESTDATA="${PROJECT_SOURCE_DIR}/core/testdata")
  set_target_properties(${name} PROPERTIES
    RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR}/tests)
  gtest_discover_tests(${name} DISCOVERY_MODE PRE_TEST NO_PRETTY_VALUES
                       PROPERTIES TIMEOUT 300)
endfunction()

# primeap_add_python_tests(FOLDER) gives CTest each *_test.py below FOLDER.
function(primeap_add_python_tests folder)
  # Debian's packages are for Debian's Python, whichever comes first on PATH.
  find_program(PRIMEAP_PYTHON python3 HINTS /usr/bin REQUIRED)
  set(top ${PROJECT_SOURCE_DIR}/${folder})
  file(GLOB_RECURSE suites CONFIGURE_DEPENDS RELATIVE ${top} ${top}/*_test.py)
  list(FILTER suites EXCLUDE REGEX "/(build|node_modules)/")
  foreach(suite ${suites})
    string(REGEX REPLACE "_test.py$" "" name ${folder}/${suite})
    # deploy/skips.py reads the skips that -rs lists.
    add_test(NAME ${name} WORKING_DIRECTORY ${top} COMMAND
      ${PRIMEAP_PYTHON} -B -m pytest -q -rs -p no:cacheprovider ${suite})
    # These are the longest tests; a cost makes CTest start them first.
    set_tests_properties(${name} PROPERTIES TIMEOUT 600 COST 10
      ENVIRONMENT PRIMEAP_TEST_BIN=${CMAKE_RUNTIME_OUTPUT_DIRECTORY})
  endforeach()
endfunction()

add_subdirectory(core)
# The build type None has no optimisation, which the arithmetic cannot bear.
target_compile_options(primeap_core PRIVATE $<$<CONFIG:None>:-O1>)
if(PRIMEAP_SANITIZE MATCHES fuzzer-no-link)
  # A call to the fuzzer at each comparison would be most of the arithmetic.
  target_compile_options(primeap_core PRIVATE -fno-sanitize-coverage=trace-cmp)
endif()
if(PRIMEAP_BUILD_SERVICE)
  include(deploy/compat/find-protobuf.cmake)
  find_package(gRPC CONFIG REQUIRED)
  add_subdirectory(proto)
  add_subdirectory(server)
  add_subdirectory(client)
  if(PRIMEAP_BUILD_TESTS)
    foreach(folder client core deploy proto server)
      primeap_add_python_tests(${folder})
    endforeach()
  endif()
endif()
if(PROJECT_IS_TOP_LEVEL)
  add_subdirectory(deploy/packaging)
  if(PRIMEAP_BUILD_SERVICE)
    add_subdirectory(deploy/wheel)
  endif()
endif()
