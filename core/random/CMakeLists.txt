target_sources(primeap_core PRIVATE key_stream.cc sampler.cc seed.cc)
