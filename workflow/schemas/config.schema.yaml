$schema: https://json-schema.org/draft/2020-12/schema
description: config/config.yaml. docs/extending.md explains the keys.
type: object
additionalProperties: false
required: [seed, protocols, datasets]
properties:
  seed: {type: integer, minimum: 0}
  protocols:
    type: object
    required: [default, single_chain]
    additionalProperties: {$ref: fit.schema.yaml}
  datasets:
    type: object
    additionalProperties: {$ref: "#/$defs/dataset"}
  collections:
    type: object
    additionalProperties: {$ref: "#/$defs/collection"}
$defs:
  family: {$ref: "names.yaml#/parameter_wise_family"}  # made from the catalogue of families
  protocols: {type: array, minItems: 1, uniqueItems: true, items: {type: string}}
  classes:
    anyOf:
      - const: row_names
      - {type: object, minProperties: 1, maxProperties: 1, additionalProperties: false,
         properties: {column: {type: string}, file: {type: string}, variable: {type: string}}}
  read:
    type: object
    additionalProperties: false
    properties:
      header: {type: boolean}
      index: {type: boolean}
      sheet: {type: [string, integer]}
      missing: {type: array, items: {type: [string, number]}}
      delimiter: {type: string}
      decimal: {enum: [".", ","]}
      encoding: {type: string}
      skip_rows: {type: array, items: {type: integer, minimum: 1}}
      skip_columns: {type: array, items: {type: [string, integer]}}
      transpose: {type: boolean}
      r_object: {type: string}
      long: {type: array, minItems: 3, maxItems: 3, items: {type: [string, integer]}}
  collection:
    type: object
    additionalProperties: false
    required: [files]
    properties:
      title: {type: string}
      question: {type: string, default: ""}
      description: {type: string, default: ""}
      credit: {type: string, default: ""}
      kind: {enum: [expression, counts, unaided_counts, answers], default: expression}
      url: {type: string, default: null}
      read: {$ref: "#/$defs/read", default: {}}
      classes: {$ref: "#/$defs/classes", default: row_names}
      files:
        description: Each file by its name. A TSV file that stands here is read into this form first.
        type: object
        minProperties: 1
        additionalProperties:
          type: object
          additionalProperties: false
          required: [file]
          properties:
            file: {type: string, minLength: 1}
            sha256: {type: string, pattern: "^[0-9a-f]{64}$"}
            study: {type: string}
            url: {type: string}
            read: {$ref: "#/$defs/read"}
            held_out: {type: boolean}
            dispersions: {type: boolean}
            cells: {type: boolean}
            loader: {enum: [cluto, hdf5_xy]}
            class_file:
              type: object
              additionalProperties: false
              required: [file, sha256]
              properties:
                file: {type: string, minLength: 1}
                sha256: {type: string, pattern: "^[0-9a-f]{64}$"}
            classes: {$ref: "#/$defs/classes"}
  pair: {type: array, minItems: 2, maxItems: 2, items: {type: integer, minimum: 1}}
  triple: {type: array, minItems: 3, maxItems: 3, items: {type: integer, minimum: 1}}
  dataset:
    type: object
    additionalProperties: false
    required: [file]
    dependentRequired: {url: [sha256], resamples: [sample, fits], class_seeds: [fits], optima: [sample, fits],
                        twins: [sample, fits]}
    properties:
      title: {type: string}
      question: {type: string, default: ""}
      description: {type: string, default: ""}
      credit: {type: string, default: ""}
      file: {type: string, minLength: 1}
      url: {type: string, default: null}
      sha256: {type: string, pattern: "^[0-9a-f]{64}$", default: null}
      read: {$ref: "#/$defs/read", default: {}}
      classes: {$ref: "#/$defs/classes", default: null}
      family: {$ref: "#/$defs/family", default: gaussian}
      fit: {$ref: fit.schema.yaml, default: {}}
      sample:
        type: object
        default: null
        additionalProperties: false
        required: [rows, seed]
        properties:
          rows: {type: integer, minimum: 2}
          seed: {type: integer, minimum: 0}
      fits:
        type: object
        default: null
        additionalProperties: false
        required: [traditional, parameter_wise]
        properties:
          traditional: {$ref: "#/$defs/pair"}
          parameter_wise: {$ref: "#/$defs/triple"}
          larger: {$ref: "#/$defs/triple"}
      search:
        type: object
        default: {rows: [1, 8], columns: [1, 4]}
        additionalProperties: false
        required: [rows, columns]
        properties:
          rows: {$ref: "#/$defs/pair"}
          columns: {$ref: "#/$defs/pair"}
      protocols: {$ref: "#/$defs/protocols", default: [default, single_chain]}
      grid_protocols: {$ref: "#/$defs/protocols", default: null}
      stop_protocols: {$ref: "#/$defs/protocols", default: [single_chain]}
      greedy_seeds: {type: integer, minimum: 1, default: 1}
      resamples: {type: integer, minimum: 2, default: 0}
      fewer_resamples: {type: object, default: {}, additionalProperties: {type: integer, minimum: 2}}
      twins: {type: integer, minimum: 1, default: 0}
      class_seeds: {type: integer, minimum: 1, default: 0}
      optima:
        type: object
        default: null
        additionalProperties: false
        required: [seeds, samples, seeds_per_sample]
        patternProperties:
          ^(seeds|samples|seeds_per_sample)$: {type: integer, minimum: 2}
      families:
        type: object
        default: null
        additionalProperties: false
        required: [share, repeats, models]
        properties:
          share: {type: number, exclusiveMinimum: 0, exclusiveMaximum: 1}
          repeats: {type: integer, minimum: 1}
          column_classes: {type: object, additionalProperties: {type: array, items: {type: string}}}
          models:
            type: array
            minItems: 1
            items:
              type: object
              additionalProperties: false
              required: [family, size]
              properties:
                family: {$ref: "#/$defs/family"}
                size: {type: array, minItems: 2, maxItems: 5, items: {type: integer, minimum: 1}}
      centring:
        type: object
        default: null
        additionalProperties: false
        required: [share, repeats, size, rank]
        properties:
          share: {type: number, exclusiveMinimum: 0, exclusiveMaximum: 1}
          repeats: {type: integer, minimum: 1}
          size: {$ref: "#/$defs/triple"}
          rank: {type: integer, minimum: 1}
          rows: {type: integer, minimum: 2}
      holdout:
        type: object
        default: null
        additionalProperties: false
        required: [share, repeats, sizes]
        properties:
          share: {type: number, exclusiveMinimum: 0, exclusiveMaximum: 1}
          repeats: {type: integer, minimum: 1}
          sizes: {type: array, minItems: 1, items: {$ref: "#/$defs/pair"}}
