EXTENSION = ontodb
EXTVERSION = 0.1.0
MODULE_big = ontodb

top := $(patsubst %/,%,$(dir $(abspath $(firstword $(MAKEFILE_LIST)))))
sources := $(patsubst $(top)/%,%,$(wildcard $(top)/src/*/*.c))
generated := src/ontoql/gram.c src/ontoql/scan.c
OBJS = $(sort $(sources:.c=.o) $(generated:.c=.o))
DATA_built = $(EXTENSION)--$(EXTVERSION).sql
PG_CPPFLAGS = -I$(top)/src -Isrc
PG_CFLAGS = -std=gnu11 -Wextra -Wno-unused-parameter -Wno-declaration-after-statement -MMD -MP
SHLIB_LINK = -licuuc
override with_llvm = no

PG_CONFIG ?= pg_config
PGXS := $(shell $(PG_CONFIG) --pgxs)
include $(PGXS)

$(DATA_built): $(sort $(wildcard $(top)/src/install/*.sql))
	cat $^ > $@

-include $(OBJS:.o=.d)
