- id: gpx-lint
  name: gpx-lint
  description: Finds mistakes in Gammaplex and other two-dimensional programs
  entry: gpx-lint
  language: rust
  files: (?i)\.(gpx|gammaplex|opx|gemooy|gamelang|grawlix|b|bf)$
  require_serial: true

- id: gpx-lint-system
  name: gpx-lint
  description: The same check, with the gpx-lint that is already on PATH
  entry: gpx-lint
  language: system
  files: (?i)\.(gpx|gammaplex|opx|gemooy|gamelang|grawlix|b|bf)$
  require_serial: true
