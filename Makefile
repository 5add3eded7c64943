SOURCE_FOLDERS := adabas datasets engine frontends jcl utilities
GRAMMARS := $(shell find $(SOURCE_FOLDERS) -name '*.ohm')
BUNDLES := $(GRAMMARS:=-bundle.js)
MESSAGE_INDEX := engine/explain/sources.generated.ts
SOURCES := $(shell find $(SOURCE_FOLDERS) -type f ! -name '*.ohm-bundle.*')
INSTALLED := node_modules/.package-lock.json
SCRIPT := TS_NODE_TRANSPILE_ONLY=true node --no-warnings --loader ts-node/esm
ZOWE := tests/interop/zowe/node_modules/.package-lock.json
JEST := npm run --silent jest --

.PHONY: always build grammars api docs demo test conformance interop browser-test package-test bench soak fuzz lint format clean

build: dist/irondeck.js

grammars: $(BUNDLES) $(MESSAGE_INDEX)

docs: grammars
	$(SCRIPT) scripts/write-docs.ts

api: build
	$(SCRIPT) tests/promises/record-api.ts

demo: build
	node dist/irondeck.js replay --memory examples/demo.yaml

test: build
	$(JEST) --selectProjects test

conformance: build
	$(JEST) --selectProjects conformance

interop: build $(ZOWE)
	@command -v hetmap >/dev/null || { echo "make interop needs Debian's hercules package"; exit 1; }
	$(JEST) --selectProjects interop

browser-test: build
	$(JEST) --selectProjects browser

package-test: $(INSTALLED)
	$(JEST) --selectProjects package

bench: build
	@$(SCRIPT) tests/bench/bench.ts

soak: build
	$(SCRIPT) tests/model/soak.ts
	$(SCRIPT) tests/model/rebuilding-soak.ts
	$(SCRIPT) tests/crashes/writes.ts
	$(SCRIPT) tests/crashes/kills.ts

fuzz: grammars
	$(SCRIPT) tests/fuzz/fuzz.ts

lint: grammars
	npx eslint --max-warnings 0 .
	npx prettier --check --log-level warn .
	npx tsc
	npx tsc --project frontends/web
	npx depcruise $(SOURCE_FOLDERS)

format: $(INSTALLED)
	npx prettier --write --log-level warn .

clean:
	rm -rf dist $(MESSAGE_INDEX) $(BUNDLES) $(GRAMMARS:=-bundle.d.ts)

$(INSTALLED): package-lock.json
	npm ci --ignore-scripts

$(ZOWE): tests/interop/zowe/package-lock.json
	cd tests/interop/zowe && npm ci --ignore-scripts --no-audit --no-fund

%.ohm-bundle.js: %.ohm | $(INSTALLED)
	@npx ohm generateBundles --withTypes --esm $< >/dev/null

# Any file may have gained or lost messages, so this always runs. It writes only what has changed.
$(MESSAGE_INDEX): always | $(INSTALLED)
	@npm run --silent messages

dist/irondeck.js: $(INSTALLED) $(SOURCES) $(BUNDLES) $(MESSAGE_INDEX) package.json
	@rm -rf dist
	npm run --silent bundle
	npm run --silent page
