# The benchmarks, on a throwaway cluster with default settings. See docs/benchmarks.md.
.PHONY: bench bench-docs

run_bench = $(cluster) run env PYTHONPATH=$(top)/test /usr/bin/python3 -B -m bench

# TOPICS names those to run: make bench TOPICS="lookups bulk"
bench:
	@$(top)/scripts/install-packages build test
	@$(remake) -s stage
	@$(run_bench) $(TOPICS)

bench-docs:
	@$(remake) bench TOPICS="--write $(top)/docs/benchmarks.md"
