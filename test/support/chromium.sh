#!/bin/sh
# Starts $CHROMIUM without the pages that it prepares for each window's address bar, which cost more than a test's own.
# Chromium heeds only one --disable-features, so these are added to Playwright's.
unused=WebUIOmniboxPopup,WebUIOmniboxAimPopup,SpareRendererForSitePerProcess
for argument; do
  shift
  case $argument in --disable-features=*) argument=$argument,$unused ;; esac
  set -- "$@" "$argument"
done
exec "$CHROMIUM" --disable-gpu "$@"
