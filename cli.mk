# The client program, on libpq and PostgreSQL's frontend libraries. See docs/command.md.
.PHONY: install-cli uninstall-cli

# It has an object of its own for the one file that it shares with the extension.
cli_objects := $(cli_sources:.c=.o) src/cli/which_language.o
cli_libraries = -lpgfeutils -lpgcommon -lpgport -lpq -ledit -lz -lm
mandir ?= $(shell $(PG_CONFIG) --mandir)

$(cli_objects): override CPPFLAGS += -isystem $(includedir) -isystem $(includedir_internal) \
    -DONTODB_VERSION='"$(EXTVERSION)"'
$(cli_objects): | $(CURDIR)/src/cli/
$(CURDIR)/src/cli/:
	mkdir -p $@

src/cli/which_language.o: src/base/which_language.c
	$(COMPILE.c) -o $@ $<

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

EXTRA_CLEAN += ontodb $(cli_objects) $(cli_objects:.o=.d)
-include $(cli_objects:.o=.d)
