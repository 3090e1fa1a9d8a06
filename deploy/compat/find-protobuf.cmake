# Looks for Protobuf, for this build and for find_package(primeap). From version
# 22 only Protobuf's own CMake package knows what it links. Debian's 3.21 has no
# such package, so CMake's module is the second choice. The search for gRPC,
# which follows, reports it if both fail.
find_package(Protobuf CONFIG QUIET)
if(NOT Protobuf_FOUND)
  find_package(Protobuf MODULE)
endif()
