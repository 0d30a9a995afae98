"""The W3C test suites of SPARQL and RDF. `make conformance` runs them."""
