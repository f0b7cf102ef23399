# Builds the GPU's kernels into the library, if there is an nvcc that can. Nothing of CUDA is linked:
# the library loads the driver when a GPU is first asked for.
option(EXACT4_CUDA "Build the GPU's kernels, if nvcc 12 or later is found" ON)
set(EXACT4_CUDA_ARCHITECTURES 80 90 CACHE STRING
  "The compute capabilities to compile for. Later GPUs compile the first of them when they start")

find_program(EXACT4_NVCC nvcc HINTS ENV CUDA_HOME /usr/local/cuda PATH_SUFFIXES bin)
if(NOT EXACT4_CUDA OR NOT EXACT4_NVCC OR CMAKE_CROSSCOMPILING)
  return()
endif()
cmake_path(GET EXACT4_NVCC PARENT_PATH cuda_programs)
find_program(EXACT4_BIN2C bin2c HINTS ${cuda_programs})

# With contraction off, the GPU's arithmetic is the processor's, bit for bit.
set(nvcc_flags -std=c++20 --fatbin --expt-relaxed-constexpr
  --fmad=false --ftz=false --prec-div=true --prec-sqrt=true
  $<$<BOOL:${EXACT4_WARNINGS_AS_ERRORS}>:--Werror=all-warnings>)
list(GET EXACT4_CUDA_ARCHITECTURES 0 oldest)
list(TRANSFORM EXACT4_CUDA_ARCHITECTURES PREPEND sm_ OUTPUT_VARIABLE codes)
list(JOIN codes , codes)
set(nvcc_targets -arch=compute_${oldest} -code=compute_${oldest},${codes})

# An nvcc that is too old, or that refuses the system's compiler, must not stop the build.
set(folder ${PROJECT_BINARY_DIR}/kernel_image)
file(WRITE ${folder}/trial.cu "#include <array>\n__global__ void trial() {}\n")
execute_process(COMMAND ${EXACT4_NVCC} -std=c++20 --fatbin ${nvcc_targets} trial.cu
  WORKING_DIRECTORY ${folder} RESULT_VARIABLE status OUTPUT_QUIET ERROR_VARIABLE complaint)
if(NOT status EQUAL 0 OR NOT EXACT4_BIN2C)
  message(WARNING "The GPU's kernels are left out, as ${EXACT4_NVCC} or bin2c fails: ${complaint}")
  return()
endif()

file(GLOB kernels CONFIGURE_DEPENDS device/detail/kernels/*.hpp)
set(source ${PROJECT_SOURCE_DIR}/device/detail/kernels.cu)
add_custom_command(OUTPUT ${folder}/kernel_image.inc
  COMMAND ${EXACT4_NVCC} ${nvcc_flags} ${nvcc_targets} -I${PROJECT_BINARY_DIR}/include/device
    ${source} -o kernels.fatbin
  COMMAND ${EXACT4_BIN2C} --const --static --type longlong --name exact4_kernel_image
    kernels.fatbin > kernel_image.inc
  DEPENDS ${source} ${kernels} device/detail/driver_api.hpp
  WORKING_DIRECTORY ${folder} COMMAND_EXPAND_LISTS
  COMMENT "Compiling the GPU's kernels")
target_sources(exact4_device PRIVATE ${folder}/kernel_image.inc)
target_include_directories(exact4_device SYSTEM PRIVATE ${folder})
target_compile_definitions(exact4_device PRIVATE EXACT4_HAS_KERNEL_IMAGE)
