# Shortcuts for the CMake presets.
.PHONY: all demo test bench lint clean

all:
	scripts/install-packages build
	cmake --preset release
	cmake --build --preset release --target exact4_cli

demo: all
	scripts/demo build/exact4 build/demo

test:
	scripts/install-packages build test
	cmake --preset test
	cmake --build --preset test
	ctest --preset test --parallel $$(getconf _NPROCESSORS_ONLN)

bench:
	scripts/install-packages build bench
	cmake --preset bench
	cmake --build --preset bench --target exact4_bench
	EXACT4_PYTHON=$$(scripts/python-with bench ipctk==1.6.1) \
	  build/bench/exact4_bench $(if $(ROWS),--benchmark_filter="$(ROWS)")

lint:
	scripts/install-packages build test bench lint
	cmake --preset ci
	cmake --build build
	scripts/lint build

clean:
	rm -rf build build-debug
