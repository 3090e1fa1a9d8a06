add_subdirectory(cpp)
add_subdirectory(cli)

if(NOT PRIMEAP_BUILD_TESTS)
  return()
endif()

add_subdirectory(examples)

# Debian's packages are for Debian's Python, whichever comes first on PATH.
find_program(PRIMEAP_PYTHON python3 HINTS /usr/bin REQUIRED)
file(GLOB_RECURSE suites CONFIGURE_DEPENDS RELATIVE ${CMAKE_CURRENT_SOURCE_DIR}
     *_test.py)
list(FILTER suites EXCLUDE REGEX node_modules)
list(TRANSFORM suites REPLACE "_test.py$" "")
foreach(suite ${suites})
  add_test(NAME client/${suite}
           COMMAND ${PRIMEAP_PYTHON} -B -m pytest -q ${suite}_test.py
           WORKING_DIRECTORY ${CMAKE_CURRENT_SOURCE_DIR})
  set_tests_properties(client/${suite} PROPERTIES TIMEOUT 600
    ENVIRONMENT PRIMEAP_TEST_BIN=${CMAKE_RUNTIME_OUTPUT_DIRECTORY})
endforeach()
