target_sources(primeap_core PRIVATE key_stream.cc sampler.cc seed.cc)

primeap_add_test(random_test
  SOURCES sampler_test.cc
  LIBRARIES primeap::core OpenSSL::Crypto)
