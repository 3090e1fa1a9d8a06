# Someone else's project, for check.sh, which puts the examples beside it.
cmake_minimum_required(VERSION 3.22)
project(consumer LANGUAGES C CXX)

if(PRIMEAP_URL)
  include(FetchContent)
  FetchContent_Declare(primeap GIT_REPOSITORY ${PRIMEAP_URL} GIT_TAG ${PRIMEAP_TAG})
  FetchContent_MakeAvailable(primeap)
else()
  find_package(primeap 0.1 REQUIRED ${PRIMEAP_PARTS})
endif()

add_executable(with_c with_c.c)
target_link_libraries(with_c PRIVATE primeap::c)

foreach(part core client)
  if(TARGET primeap::${part})
    add_executable(with_${part} with_${part}.cc)
    target_link_libraries(with_${part} PRIVATE primeap::${part})
    # The example as version 0.1.0 had it, which must go on working.
    add_executable(released_with_${part} released/with_${part}.cc)
    target_link_libraries(released_with_${part} PRIVATE primeap::${part})
  endif()
endforeach()
