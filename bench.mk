# The benchmarks, each on a throwaway cluster. See docs/benchmarks.md.
.PHONY: bench bench-lubm bench-layouts bench-docs

run_bench = run env PYTHONPATH=$(top)/test /usr/bin/python3 -B -m bench $(BENCH_FLAGS)
ample_memory = --set shared_buffers=2GB --set work_mem=256MB --set maintenance_work_mem=256MB

# TOPICS names those to run: make bench TOPICS="lookups bulk"
bench:
	@$(top)/scripts/install-packages build test
	@$(remake) -s stage
	@$(cluster) $(run_bench) $(TOPICS)
	@test -n "$(TOPICS)" || $(remake) bench-lubm bench-layouts

bench-lubm:
	@$(top)/scripts/install-packages build bench
	@$(remake) -s stage
	@$(cluster) $(ample_memory) $(run_bench) lubm

# Its figures have a page of their own, which it rewrites if BENCH_FLAGS asks for any page.
bench-layouts:
	@$(remake) bench TOPICS=layouts \
	    BENCH_FLAGS="$(if $(filter --write,$(BENCH_FLAGS)),--write $(top)/docs/layouts.md)"

bench-docs:
	@$(remake) bench BENCH_FLAGS="--write $(top)/docs/benchmarks.md"
