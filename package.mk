# Packages, written to PACKAGE_DIR: a source archive for PGXN, and a Debian package.
.PHONY: dist deb

PACKAGE_DIR ?= $(CURDIR)
dist_name = $(EXTENSION)-$(EXTVERSION)

# It holds the last commit, whatever the working tree has.
dist:
	git -C $(top) archive --format zip --prefix $(dist_name)/ \
	    --output '$(abspath $(PACKAGE_DIR))/$(dist_name).zip' HEAD

# The program goes on the PATH, which the server's own directory is not.
deb: all
	@rm -rf tmp_deb
	+@$(remake) -s install DESTDIR=$(CURDIR)/tmp_deb/root bindir=/usr/bin mandir=/usr/share/man
	@cd tmp_deb && $(top)/scripts/build-deb $(EXTVERSION) $(MAJORVERSION) '$(abspath $(PACKAGE_DIR))'
	@rm -rf tmp_deb

EXTRA_CLEAN += tmp_deb
