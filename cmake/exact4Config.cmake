include(CMakeFindDependencyMacro)

list(PREPEND CMAKE_MODULE_PATH ${CMAKE_CURRENT_LIST_DIR})
find_dependency(Exact4GMP)
find_dependency(Exact4FLINT)
find_dependency(Exact4Minizip)
list(POP_FRONT CMAKE_MODULE_PATH)
find_dependency(PNG)
find_dependency(ZLIB)
find_dependency(pugixml CONFIG)
find_dependency(TBB CONFIG)
find_dependency(hwy CONFIG)

include(${CMAKE_CURRENT_LIST_DIR}/exact4Targets.cmake)
