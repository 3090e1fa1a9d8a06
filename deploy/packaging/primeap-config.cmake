# find_package(primeap) gives primeap::c, primeap::core and, unless it was built
# without the service, primeap::client. With COMPONENTS core it needs no gRPC,
# and with COMPONENTS c, or in a project without C++, nothing at all.

include("${CMAKE_CURRENT_LIST_DIR}/primeap-c.cmake")
set(primeap_c_FOUND TRUE)
if("${primeap_FIND_COMPONENTS}" STREQUAL "c" OR
   NOT (primeap_FIND_COMPONENTS OR CMAKE_CXX_COMPILER_LOADED))
  return()
endif()

include(CMakeFindDependencyMacro)
find_dependency(absl CONFIG)
find_dependency(Boost 1.74 CONFIG)
find_dependency(OpenSSL COMPONENTS Crypto)
find_dependency(Threads)

set(_primeap_dir "${CMAKE_CURRENT_LIST_DIR}")
include("${_primeap_dir}/primeap-core.cmake")
set(primeap_core_FOUND TRUE)

if(EXISTS "${_primeap_dir}/primeap-client.cmake" AND
   (NOT primeap_FIND_COMPONENTS OR "client" IN_LIST primeap_FIND_COMPONENTS))
  include("${_primeap_dir}/find-protobuf.cmake")
  find_dependency(gRPC CONFIG)
  include("${_primeap_dir}/primeap-client.cmake")
  set(primeap_client_FOUND TRUE)
endif()

foreach(_primeap_part IN LISTS primeap_FIND_COMPONENTS)
  if(primeap_FIND_REQUIRED_${_primeap_part} AND
     NOT primeap_${_primeap_part}_FOUND)
    set(primeap_FOUND FALSE)
    set(primeap_NOT_FOUND_MESSAGE
        "this installation has no component '${_primeap_part}'")
  endif()
endforeach()
