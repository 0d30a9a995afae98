# The W3C suites of SPARQL and RDF, on a throwaway cluster. See docs/sparql.md.
.PHONY: conformance

# NAMES picks tests or their folders, and LAYOUT a layout: make conformance NAMES="negation agg01"
# QUICK=1 runs only a slice under the layouts other than the default.
conformance:
	@$(top)/scripts/install-packages build test
	@$(remake) -s stage
	@set -f; $(cluster) run env PYTHONPATH=$(top)/test /usr/bin/python3 -B -m conformance \
	    $(if $(LAYOUT),--layout $(LAYOUT)) $(if $(QUICK),--quick) $(NAMES)
