find_package(OpenSSL REQUIRED COMPONENTS Crypto)
find_library(PRIMEAP_GMP_LIBRARY gmp REQUIRED)
find_library(PRIMEAP_MPFR_LIBRARY mpfr REQUIRED)

# Each folder below adds its sources to this one library.
add_library(primeap_core STATIC)
add_library(primeap::core ALIAS primeap_core)
target_compile_features(primeap_core PUBLIC cxx_std_20)
target_include_directories(primeap_core PUBLIC
  $<BUILD_INTERFACE:${CMAKE_CURRENT_SOURCE_DIR}/include>
  $<INSTALL_INTERFACE:${CMAKE_INSTALL_INCLUDEDIR}>)
target_link_libraries(primeap_core
  PUBLIC absl::cord absl::status absl::statusor Boost::headers ${PRIMEAP_GMP_LIBRARY}
  PRIVATE absl::strings absl::str_format OpenSSL::Crypto
          ${PRIMEAP_MPFR_LIBRARY} Threads::Threads)

add_subdirectory(numbers)
add_subdirectory(plan)
add_subdirectory(proof)
add_subdirectory(random)
add_subdirectory(kernels)
add_subdirectory(search)
add_subdirectory(roots)
add_subdirectory(list)
add_subdirectory(moduli)
add_subdirectory(density)
add_subdirectory(c)
if(PRIMEAP_BUILD_BENCHMARKS)
  add_subdirectory(bench)
endif()
