# The client program, on libpq and PostgreSQL's frontend libraries. See docs/command.md.
.PHONY: tidy-cli install-cli uninstall-cli

# It has an object of its own for the one file that it shares with the extension.
cli_objects := $(cli_sources:.c=.o) src/cli/which_language.o
cli_libraries = -lpgfeutils -lpgcommon -lpgport -lpq -ledit -lz -lm
cli_objects += console_files.o
cli_libraries += -lmicrohttpd -pthread
mandir ?= $(shell $(PG_CONFIG) --mandir)

$(cli_objects) tidy-cli: override CPPFLAGS += -isystem $(includedir) -isystem $(includedir_internal) \
    -DONTODB_VERSION='"$(EXTVERSION)"'
$(cli_objects): | $(CURDIR)/src/cli/
$(CURDIR)/src/cli/:
	mkdir -p $@

src/cli/which_language.o: src/base/which_language.c
	$(COMPILE.c) -o $@ $<

# The folder is a prerequisite so that a file's removal counts as a change.
console_files.c: $(top)/src/cli/console $(sort $(wildcard $(top)/src/cli/console/*))
	$(top)/scripts/embed-console $(wordlist 2,$(words $^),$^) >$@

all: ontodb
ontodb: $(cli_objects)
	$(CC) $(CFLAGS) -o $@ $^ -L$(pkglibdir) $(LDFLAGS) $(LDFLAGS_EX) $(cli_libraries)

install: install-cli
install-cli: ontodb
	$(MKDIR_P) '$(DESTDIR)$(bindir)' '$(DESTDIR)$(mandir)/man1'
	$(INSTALL_PROGRAM) ontodb '$(DESTDIR)$(bindir)/'
	$(INSTALL_DATA) $(top)/src/cli/ontodb.1 '$(DESTDIR)$(mandir)/man1/'

uninstall: uninstall-cli
uninstall-cli:
	rm -f '$(DESTDIR)$(bindir)/ontodb' '$(DESTDIR)$(mandir)/man1/ontodb.1'

tidy: tidy-cli
tidy-cli:
	printf '%s\n' $(addprefix $(top)/,$(cli_sources)) | xargs -P "$$(nproc)" -I {} \
	    clang-tidy --quiet {} -- -std=gnu11 -fno-caret-diagnostics $(CPPFLAGS) \
	    -Xclang -analyzer-config -Xclang max-nodes=20000

EXTRA_CLEAN += ontodb console_files.c $(cli_objects) $(cli_objects:.o=.d)
-include $(cli_objects:.o=.d)
