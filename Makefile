# The usual tasks, on top of CMake. `make help` lists them.
PREFIX ?= /usr/local
JOBS ?= $(shell nproc)
BUILD ?= build
sanitizers = address,undefined

# $(call configure,FOLDER,OPTIONS): a new folder uses Ninja if there is one.
generator = $(if $(wildcard $(1)/CMakeCache.txt),,$(if $(shell command -v ninja),-G Ninja))
configure = cmake -S . -B $(1) $(call generator,$(1)) --log-level=WARNING $(2)
compile = MAKEFLAGS= cmake --build $(1) --parallel $(JOBS) $(if $(2),--target $(2))
check = ctest --test-dir $(1) --parallel $(JOBS) --output-on-failure --no-tests=error
# Older sanitizers cannot cope with the address randomisation of newer kernels.
fixed_addresses = $(shell setarch -R true 2>/dev/null && echo setarch -R)

.PHONY: all demo test test-release test-address test-thread lint bench install package clean help
.NOTPARALLEL:

all: ## build/linnet, build/linnet-check and the libraries; installs nothing
	@scripts/packages check build
	@test -e $(BUILD)/CMakeCache.txt || \
	  $(call configure,$(BUILD),-DLINNET_TESTS=OFF -DLINNET_WERROR=OFF)
	@$(call compile,$(BUILD),product)

demo: ## prove the paper's motivating entailment and one about contents, with their lemmas
	@scripts/packages install build
	@$(MAKE) --no-print-directory all
	@echo; cat examples/e1.sb; echo
	$(BUILD)/linnet examples/e1.sb
	@echo; cat examples/contents.sb; echo
	$(BUILD)/linnet examples/contents.sb

test: test-release test-address test-thread ## all tests, also under the sanitizers

test-release:
	@scripts/packages install build test
	@$(call configure,$(BUILD),-DLINNET_TESTS=ON)
	@$(call compile,$(BUILD))
	$(call check,$(BUILD))

test-address:
	@scripts/packages install build test
	@$(call configure,$(BUILD)-address,-DCMAKE_BUILD_TYPE=Debug -DLINNET_SANITIZE=$(sanitizers))
	@$(call compile,$(BUILD)-address)
	$(fixed_addresses) $(call check,$(BUILD)-address)

test-thread:
	@scripts/packages install build test
	@$(call configure,$(BUILD)-thread,-DCMAKE_BUILD_TYPE=Debug -DLINNET_SANITIZE=thread)
	@$(call compile,$(BUILD)-thread,test_threads linnet)
	$(fixed_addresses) $(call check,$(BUILD)-thread) --label-regex threads

lint: ## format check, clang-tidy, flake8, mypy, dune and shellcheck
	@scripts/packages check build test lint
	@CC=clang $(call configure,$(BUILD)-lint,-DCMAKE_BUILD_TYPE=Debug)
	@scripts/lint $(BUILD)-lint

bench: all ## the benchmarks; PROBLEMS='DIR...' adds folders of problems
	@scripts/packages check bench
	@$(call compile,$(BUILD),bench_tools)
	@python3 -B bench/bench.py --build $(BUILD) $(BENCH_FLAGS) $(PROBLEMS)

install: all ## install under PREFIX, and DESTDIR if that is set
	cmake --install $(BUILD) --prefix "$(PREFIX)"

package: all ## build/linnet_VERSION_ARCH.deb, and python3-linnet given python3-dev
	cd $(BUILD) && cpack

clean: ## remove the build folders
	rm -rf $(BUILD) $(BUILD)-address $(BUILD)-thread $(BUILD)-lint

help:
	@sed -n 's/^\([a-z]*\):.*## /make \1\t/p' Makefile | expand -t 15
