# "make" builds the applet. "make test" installs it on a new card and runs the script.

UICC ?= uicc

hello.cap: $(wildcard *.java)
	$(UICC) build . --aid F05549434310 --applet Hello=F0554943431001 --debug -o $@

.PHONY: test
test: hello.cap
	rm -f test.card
	$(UICC) new test.card
	$(UICC) install test.card hello.cap
	$(UICC) run --strict test.card hello.phone
