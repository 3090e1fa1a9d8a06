find_library(PRIMEAP_FLINT_LIBRARY flint REQUIRED)

target_sources(primeap_core PRIVATE certificate.cc exact.cc verify.cc
  worst_case.cc)
target_link_libraries(primeap_core PRIVATE ${PRIMEAP_FLINT_LIBRARY})
# FLINT's headers fill the global namespace, so they stay out of unity files.
set_source_files_properties(exact.cc TARGET_DIRECTORY primeap_core
  PROPERTIES SKIP_UNITY_BUILD_INCLUSION ON)

primeap_add_test(proof_test
  SOURCES certificate_test.cc exact_test.cc verify_test.cc
          worst_case_test.cc
  LIBRARIES primeap::core absl::strings OpenSSL::Crypto)
