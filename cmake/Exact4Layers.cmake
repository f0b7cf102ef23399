set(EXACT4_DEPENDENCIES Exact4FLINT::flint Exact4GMP::gmp TBB::tbb hwy::hwy PNG::PNG
  Exact4Minizip::minizip ZLIB::ZLIB pugixml::pugixml ${CMAKE_DL_LIBS})

# The flags of the library and the program. They follow the user's CMAKE_CXX_FLAGS on the command
# line, so the filters keep IEEE arithmetic even inside a project built with -ffast-math.
function(exact4_set_source_flags target)
  target_compile_features(${target} PUBLIC cxx_std_20)
  target_compile_options(${target} PRIVATE
    -fno-fast-math -ffp-contract=off -fno-math-errno -Wall -Wextra -Wshadow
    $<$<BOOL:${EXACT4_WARNINGS_AS_ERRORS}>:-Werror>)
  # GCC 12 sees overlapping copies in plain std::string concatenation (its bug 105329).
  if(CMAKE_CXX_COMPILER_ID STREQUAL GNU AND CMAKE_CXX_COMPILER_VERSION VERSION_LESS 13)
    target_compile_options(${target} PRIVATE -Wno-restrict)
  endif()
endfunction()

# Compiles the target's sources as one unit, which takes a third of the time. So two of its files
# cannot use one private name for different things. A file that Highway includes once for each
# instruction set stays a unit of its own.
function(exact4_compile_as_one target)
  set_target_properties(${target} PROPERTIES UNITY_BUILD ${EXACT4_UNITY_BUILD} UNITY_BUILD_BATCH_SIZE 0)
  # GCC takes an included source for a header, in which private types would be a fault.
  target_compile_options(${target} PRIVATE $<$<CXX_COMPILER_ID:GNU>:-Wno-subobject-linkage>)
  get_target_property(sources ${target} SOURCES)
  foreach(source IN LISTS sources)
    file(STRINGS ${source} is_dispatched REGEX "hwy/foreach_target.h" LIMIT_COUNT 1)
    if(is_dispatched)
      set_source_files_properties(${source} PROPERTIES SKIP_UNITY_BUILD_INCLUSION ON)
    endif()
  endforeach()
endfunction()

# Makes the folder `name` the object library exact4_<name>, on top of the layers named after it.
# Links in the build tree let a header beside its source be included as <exact4/name/...>: one to the
# whole folder, and under include/public/ one to each header that is installed.
function(exact4_add_layer name)
  set(include_root ${PROJECT_BINARY_DIR}/include/${name})
  file(MAKE_DIRECTORY ${include_root}/exact4)
  file(CREATE_LINK ${PROJECT_SOURCE_DIR}/${name} ${include_root}/exact4/${name} SYMBOLIC)
  file(GLOB_RECURSE headers CONFIGURE_DEPENDS RELATIVE ${PROJECT_SOURCE_DIR} ${name}/*.hpp)
  list(FILTER headers EXCLUDE REGEX /detail/)
  foreach(header IN LISTS headers)
    set(link ${PROJECT_BINARY_DIR}/include/public/exact4/${header})
    cmake_path(GET link PARENT_PATH folder)
    file(MAKE_DIRECTORY ${folder})
    file(CREATE_LINK ${PROJECT_SOURCE_DIR}/${header} ${link} SYMBOLIC)
  endforeach()

  set(seen ${name})
  foreach(layer IN LISTS ARGN)
    list(APPEND seen ${EXACT4_SEEN_BY_${layer}})
  endforeach()
  list(REMOVE_DUPLICATES seen)
  exact4_add_objects(${name} ${name} "${seen}")
  set(EXACT4_SEEN_BY_${name} ${seen} PARENT_SCOPE)
  set(EXACT4_INCLUDE_ROOTS ${EXACT4_INCLUDE_ROOTS} ${include_root} PARENT_SCOPE)
  set(EXACT4_LAYERS ${EXACT4_LAYERS} ${name} PARENT_SCOPE)
endfunction()

function(exact4_add_objects name folder layers)
  file(GLOB_RECURSE sources CONFIGURE_DEPENDS ${PROJECT_SOURCE_DIR}/${folder}/*.cpp)
  add_library(exact4_${name} OBJECT ${sources})
  exact4_set_source_flags(exact4_${name})
  exact4_compile_as_one(exact4_${name})
  set_target_properties(exact4_${name} PROPERTIES POSITION_INDEPENDENT_CODE ON)
  target_compile_options(exact4_${name} PRIVATE -fno-semantic-interposition)
  list(TRANSFORM layers PREPEND ${PROJECT_BINARY_DIR}/include/)
  target_include_directories(exact4_${name} PRIVATE ${layers})
  target_link_libraries(exact4_${name} PRIVATE ${EXACT4_DEPENDENCIES})
endfunction()

# Joins the layers and the C API into exact4::static or exact4::shared.
function(exact4_add_library linkage)
  set(target exact4_${linkage})
  string(TOUPPER ${linkage} type)
  add_library(${target} ${type})
  add_library(exact4::${linkage} ALIAS ${target})
  foreach(name IN LISTS EXACT4_LAYERS ITEMS c_api)
    target_sources(${target} PRIVATE $<TARGET_OBJECTS:exact4_${name}>)
  endforeach()
  foreach(root ${PROJECT_BINARY_DIR}/include/public ${PROJECT_SOURCE_DIR}/include)
    target_include_directories(${target} PUBLIC $<BUILD_INTERFACE:${root}>)
  endforeach()
  target_include_directories(${target} PUBLIC $<INSTALL_INTERFACE:${CMAKE_INSTALL_INCLUDEDIR}>)
  # A project without C++ knows none of its features.
  target_compile_features(${target} INTERFACE $<$<BOOL:$<CXX_COMPILER_ID>>:cxx_std_20>)
  target_link_libraries(${target} PRIVATE ${EXACT4_DEPENDENCIES})
  if(linkage STREQUAL static)
    # A project without C++ links with the C compiler, which leaves out the C++ runtime.
    set(runtime ${CMAKE_CXX_IMPLICIT_LINK_LIBRARIES})
    list(FILTER runtime INCLUDE REGEX "^(stdc\\+\\+|c\\+\\+|m)$")
    foreach(library IN LISTS runtime)
      target_link_libraries(${target} INTERFACE $<$<NOT:$<LINK_LANGUAGE:CXX>>:${library}>)
    endforeach()
  endif()
  set_target_properties(${target} PROPERTIES OUTPUT_NAME exact4 EXPORT_NAME ${linkage}
    LINKER_LANGUAGE CXX VERSION ${PROJECT_VERSION}
    SOVERSION ${PROJECT_VERSION_MAJOR}.${PROJECT_VERSION_MINOR})
  if(linkage STREQUAL shared AND NOT APPLE)
    set(exports ${PROJECT_SOURCE_DIR}/cmake/exports.map)
    target_link_options(${target} PRIVATE LINKER:--version-script=${exports})
    set_target_properties(${target} PROPERTIES LINK_DEPENDS ${exports})
  endif()
endfunction()
