include(CMakeFindDependencyMacro)

list(PREPEND CMAKE_MODULE_PATH ${CMAKE_CURRENT_LIST_DIR})
find_dependency(Exact4GMP)
find_dependency(Exact4FLINT)
list(POP_FRONT CMAKE_MODULE_PATH)
find_dependency(PNG)
find_dependency(TBB CONFIG)
find_dependency(hwy CONFIG)

include(${CMAKE_CURRENT_LIST_DIR}/exact4Targets.cmake)
