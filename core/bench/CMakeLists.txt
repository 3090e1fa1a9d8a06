find_package(benchmark CONFIG REQUIRED)
find_package(CLI11 CONFIG REQUIRED)

add_executable(primeap-kernel-bench kernel_benchmark.cc)
target_link_libraries(primeap-kernel-bench PRIVATE
  primeap_core absl::strings benchmark::benchmark)

add_executable(primeap-proof-bench proof_benchmark.cc)
target_link_libraries(primeap-proof-bench PRIVATE
  primeap_core absl::str_format absl::strings CLI11::CLI11)

add_executable(primeap-bench
  class_benchmark.cc contenders.cc floor.cc gmp_peers.cc list_benchmark.cc
  main.cc openssl_peer.cc timing.cc verify_benchmark.cc)
target_compile_definitions(primeap-bench PRIVATE
  PRIMEAP_VERSION="${PROJECT_VERSION}")
target_link_libraries(primeap-bench PRIVATE
  primeap_core absl::str_format CLI11::CLI11 OpenSSL::Crypto)

# Peers that take part only where they are installed.
foreach(peer flint pari cryptopp)
  string(TOUPPER ${peer} PEER)
  find_library(PRIMEAP_${PEER}_LIBRARY ${peer})
  if(PRIMEAP_${PEER}_LIBRARY)
    if(NOT peer STREQUAL flint)  # That is in gmp_peers.cc.
      target_sources(primeap-bench PRIVATE ${peer}_peer.cc)
    endif()
    target_compile_definitions(primeap-bench PRIVATE PRIMEAP_HAVE_${PEER})
    target_link_libraries(primeap-bench PRIVATE ${PRIMEAP_${PEER}_LIBRARY})
  endif()
endforeach()
# The macros of FLINT and PARI must reach no other file.
set_source_files_properties(gmp_peers.cc pari_peer.cc cryptopp_peer.cc
  PROPERTIES SKIP_UNITY_BUILD_INCLUSION ON)
