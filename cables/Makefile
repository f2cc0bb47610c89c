# Wire-count sweeps of the cables here, and the two figures of Hatlo and Hovde redrawn.
#
#   make -j sweeps     out/NAME.csv for each NAME.toml
#   make -j figures    needs the plot extra
#   make size          the cheapest size of array-66kv-sizes.csv that meets its limits
#
# armourcalc writes a file whole or not at all, so an interrupted run leaves nothing to trust.

ARMOURCALC ?= armourcalc
OUT ?= out
WIRES ?= 25:200
# The key that WIRES varies. A cable with several layers must say which.
WIRE_KEY = armour.wire_count
$(OUT)/double-armoured.csv $(OUT)/dynamic-66kv.csv: WIRE_KEY = armour.2.wire_count

# A cable with unknowns would need --worst-case, which takes about half a second a design.
KNOWN := $(filter-out prysmian-66kv.toml,$(wildcard *.toml))
SWEEPS := $(patsubst %.toml,$(OUT)/%.csv,$(KNOWN))
FIGURES := $(patsubst %,$(OUT)/loss-%.png,paper-1.2m paper-2.4m paper-4m) \
	$(OUT)/mu_across_real.png $(OUT)/mu_across_imag.png
STEELS = armour.relative_permeability=150-50j,600-350j

.PHONY: all sweeps figures size clean
.DELETE_ON_ERROR:

all: sweeps figures size
sweeps: $(SWEEPS)
figures: $(FIGURES)

size: $(OUT)/cheapest-size.csv

$(OUT)/cheapest-size.csv: array-66kv.toml array-66kv-sizes.csv | $(OUT)
	$(ARMOURCALC) sweep $< --designs $(word 2,$^) --within-limits --lowest total_cost \
		--columns rating_mw,total_cost -o $@

# Each cable has room for a different number of wires, so the rest of the range is skipped.
$(OUT)/%.csv: %.toml | $(OUT)
	$(ARMOURCALC) sweep $< --vary $(WIRE_KEY)=$(WIRES) --skip-invalid -o $@

$(OUT)/loss-%.png: %.toml | $(OUT)
	$(ARMOURCALC) sweep $< --wires 25:135 --vary $(STEELS) \
		--model refined --model formula --model exact --plot $@ -o $(@:.png=.csv)

# formula stops at multipole order 1, and exact at order 17.
$(OUT)/mu_across_%.png: paper-2.4m.toml | $(OUT)
	$(ARMOURCALC) sweep $< --wires 93:138 --vary $(STEELS) --model formula --model exact \
		--columns mu_across_$*,relative_spacing --plot-x relative_spacing \
		--plot $@ -o $(@:.png=.csv)

$(OUT):
	mkdir -p $@

clean:
	rm -f $(OUT)/cheapest-size.csv $(SWEEPS) $(FIGURES) $(FIGURES:.png=.csv)
