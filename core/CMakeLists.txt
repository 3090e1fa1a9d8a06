find_package(OpenSSL REQUIRED COMPONENTS Crypto)
find_library(PRIMEAP_GMP_LIBRARY gmp REQUIRED)
find_library(PRIMEAP_MPFR_LIBRARY mpfr REQUIRED)

add_library(primeap_core STATIC)
add_library(primeap::core ALIAS primeap_core)
target_compile_features(primeap_core PUBLIC cxx_std_20)
target_include_directories(primeap_core PUBLIC
  $<BUILD_INTERFACE:${CMAKE_CURRENT_SOURCE_DIR}/include>
  $<INSTALL_INTERFACE:${CMAKE_INSTALL_INCLUDEDIR}>)
target_link_libraries(primeap_core
  PUBLIC absl::cord absl::status absl::statusor Boost::headers ${PRIMEAP_GMP_LIBRARY}
  PRIVATE absl::fixed_array absl::function_ref absl::strings absl::str_format
          OpenSSL::Crypto
          ${PRIMEAP_MPFR_LIBRARY} Threads::Threads)

# A layer's sources are its *.cc files. Its *_test.cc files make one program,
# such as plan_test. docs/architecture.md has the layers, in this order.
set(wide_kernels avx2 avx512 ifma)
foreach(layer numbers kernels random primality factor progression roots proof
              plan search list moduli verify density tasks)
  file(GLOB_RECURSE sources CONFIGURE_DEPENDS ${layer}/*.cc)
  set(tests ${sources})
  list(FILTER tests INCLUDE REGEX "_test.cc$")
  list(JOIN wide_kernels "|" wide)
  list(FILTER sources EXCLUDE REGEX "(_test|/(${wide})).cc$")
  target_sources(primeap_core PRIVATE ${sources})
  if(tests)
    primeap_add_test(${layer}_test SOURCES ${tests}
      LIBRARIES primeap::core absl::str_format absl::strings OpenSSL::Crypto
                ${PRIMEAP_MPFR_LIBRARY})
  endif()
  set_source_files_properties(${sources} PROPERTIES UNITY_GROUP ${layer})
endforeach()
set_target_properties(primeap_core PROPERTIES UNITY_BUILD_MODE GROUP)

# Only these files get wide instructions, so one binary runs on any x86-64.
if(CMAKE_SYSTEM_PROCESSOR MATCHES "^(x86_64|AMD64|amd64)$")
  set(avx2_flags -mavx2 -mfma)
  set(avx512_flags -mavx512f)
  set(ifma_flags -mavx512f -mavx512ifma -mvaes)
  foreach(kernel ${wide_kernels})
    target_sources(primeap_core PRIVATE kernels/${kernel}.cc)
    # Their doubles hold exact integers, whatever a parent project's flags.
    set_source_files_properties(kernels/${kernel}.cc
      PROPERTIES COMPILE_OPTIONS "${${kernel}_flags};-fno-fast-math")
  endforeach()
  if(PRIMEAP_SANITIZE)
    target_compile_definitions(primeap_core PRIVATE PRIMEAP_SANITIZED)
  elseif(PRIMEAP_BUILD_TESTS)
    add_test(NAME KernelTest.WideInstructionsStayPrivate
      COMMAND ${CMAKE_COMMAND} -DNM=${CMAKE_NM}
              "-DOBJECTS=$<TARGET_OBJECTS:primeap_core>"
              -P ${CMAKE_CURRENT_SOURCE_DIR}/kernels/isolation_test.cmake)
  endif()
endif()

if(PRIMEAP_BUILD_TESTS AND NOT PRIMEAP_SANITIZE)
  add_test(NAME PlanTest.TheModelGivesTheStoredPlans
    COMMAND sh -c "python3 testing/plan_model.py $0 | diff - $0"
            testdata/plans.jsonl
    WORKING_DIRECTORY ${CMAKE_CURRENT_SOURCE_DIR})
  add_test(NAME RoundsTest.TheModelGivesTheStoredRounds
    COMMAND sh -c "python3 -B testing/rounds_model.py $0 | diff - $0"
            testdata/rounds.jsonl
    WORKING_DIRECTORY ${CMAKE_CURRENT_SOURCE_DIR})
endif()

add_subdirectory(c)
if(PRIMEAP_BUILD_BENCHMARKS)
  add_subdirectory(bench)
endif()
