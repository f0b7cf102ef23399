# Shortcuts for the CMake presets.
.PHONY: all demo test test-gpu test-simd test-sanitized test-aarch64 test-current test-packages wheel docs bench fuzz lint clean

# The Python module is built for an environment in the user's cache.
WITH_PYTHON = -DEXACT4_BUILD_PYTHON=ON -DPython_EXECUTABLE="$$(scripts/python-with test \
  meshio nanobind numpy pandas pytest scipy 'dask[array,distributed]')"

all:
	scripts/install-packages build
	cmake --preset release
	cmake --build --preset release --target exact4_cli exact4_shared

demo: all
	scripts/demo build/exact4 build/demo

test:
	scripts/install-packages build test
	cmake --preset test $(WITH_PYTHON)
	cmake --build --preset test
	ctest --preset test --parallel $$(getconf _NPROCESSORS_ONLN)

test-gpu:
	scripts/install-packages build test
	cmake --preset test $(WITH_PYTHON)
	cmake --build --preset test
	EXACT4_REAL_GPU=1 ctest --preset test -R '^(device|structures|collision|cli|python)$$'
	EXACT4_REAL_GPU=1 compute-sanitizer --error-exitcode 1 build/tests/test_device '~[stand-in]'

test-simd:
	scripts/install-packages build test
	cmake --preset test $(WITH_PYTHON)
	cmake --build --preset test
	tests/simd/run build --parallel $$(getconf _NPROCESSORS_ONLN)

test-sanitized:
	scripts/install-packages build test sanitize
	cmake --preset asan
	cmake --build --preset asan-quick
	ctest --preset asan-quick --parallel $$(getconf _NPROCESSORS_ONLN)

test-aarch64:
	scripts/install-packages build test aarch64
	tests/aarch64/run

test-current:
	scripts/with-current cmake --preset current
	scripts/with-current cmake --build --preset current
	scripts/with-current ctest --preset current --parallel $$(getconf _NPROCESSORS_ONLN)

test-packages: all
	scripts/install-packages packages
	tests/install/packages $(WAYS)

wheel:
	scripts/install-packages build packages
	scripts/build-wheel

docs:
	scripts/install-packages build docs
	cmake --preset release
	scripts/build-docs build

bench:
	scripts/install-packages build test bench
	cmake --preset bench $(WITH_PYTHON)
	cmake --build --preset bench --target exact4_bench
	EXACT4_PYTHON=$$(scripts/python-with bench ipctk==1.6.1 libigl==2.6.3 manifold3d==4.0.0) \
	  build/bench/exact4_bench $(if $(ROWS),--benchmark_filter="$(ROWS)")

fuzz:
	scripts/install-packages build test sanitize
	cmake --preset fuzz
	cmake --build --preset fuzz
	tests/fuzz/run build-fuzz $(or $(FUZZ_SECONDS),600) $(TARGETS)

lint:
	scripts/install-packages build test bench lint
	cmake --preset ci $(WITH_PYTHON)
	cmake --build build --target all exact4_stubs
	cmake --preset lint $(WITH_PYTHON)
	scripts/lint build-lint

clean:
	rm -rf build build-* dist
