# Builds in the checkout, or elsewhere with `make -f path/to/Makefile`.
EXTENSION = ontodb
EXTVERSION = 0.1.0
MODULE_big = ontodb
PG_CONFIG ?= pg_config

top := $(patsubst %/,%,$(dir $(abspath $(firstword $(MAKEFILE_LIST)))))
in_tree = $(patsubst $(top)/%,%,$(sort $(wildcard $(top)/$(1))))

grammars := $(basename $(call in_tree,src/*/*.y))
scanners := $(basename $(call in_tree,src/*/*.l))
generated := $(addsuffix .c,$(grammars) $(scanners)) $(addsuffix .h,$(grammars))
cli_sources := $(call in_tree,src/cli/*.c)
sources := $(filter-out $(generated) $(cli_sources),$(call in_tree,src/*/*.c))

OBJS = $(sources:.c=.o) $(addsuffix .o,$(grammars) $(scanners))
DATA_built = $(EXTENSION)--$(EXTVERSION).sql
PG_CPPFLAGS = -I$(top)/src -Isrc -isystem $(includedir_server)
PG_CFLAGS = -std=gnu11 -Wextra -Wno-unused-parameter -Wno-declaration-after-statement -MMD -MP
SHLIB_LINK = -licuuc -lpcre2-8 -ludunits2 -Wl,--version-script=exports.map
SHLIB_LINK += -lserd-0 -lraptor2 -lexpat -lz
override with_llvm = no

REGRESS = $(basename $(notdir $(call in_tree,sql/*.sql)))
REGRESS_OPTS = --inputdir=$(top) --encoding=UTF8 --no-locale
EXTRA_CLEAN = $(generated) $(OBJS:.o=.d) exports.map tmp_stage test-results

PGXS := $(shell $(PG_CONFIG) --pgxs 2>/dev/null)

# The targets of develop.mk install what is missing, so they have to work without PGXS.
ifneq ($(wildcard $(PGXS)),)
include $(PGXS)
else
all install installcheck:
	$(error PostgreSQL's server development files are missing: run scripts/install-packages build)
endif

$(DATA_built): $(sort $(wildcard $(top)/src/install/*.sql))
	cat $^ </dev/null >$@

# Only what the server looks up is exported, so no name of ours can clash with one of its own.
$(shlib): exports.map
exports.map: $(OBJS)
	{ echo '{ global: _PG_init; Pg_magic_func;'; \
	  nm --defined-only $^ | sed -n 's/.* T pg_finfo_\(.*\)/pg_finfo_\1; \1;/p'; \
	  echo 'local: *; };'; } >$@

object_dirs := $(addprefix $(CURDIR)/,$(sort $(dir $(OBJS))))
$(object_dirs):
	mkdir -p $@
$(generated): | $(object_dirs)
$(OBJS): | $(object_dirs) $(addsuffix .h,$(grammars))

src/%.c src/%.h: src/%.y
	bison -Wall -Wno-precedence -Werror --header=src/$*.h -o src/$*.c $<

src/%.c: src/%.l
	flex -o $@ $<

include $(top)/cli.mk
include $(top)/develop.mk
include $(top)/trust.mk
include $(top)/bench.mk
include $(top)/conformance.mk
include $(top)/package.mk
-include $(OBJS:.o=.d)
