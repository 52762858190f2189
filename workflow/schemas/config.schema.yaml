$schema: https://json-schema.org/draft/2020-12/schema
description: config/config.yaml. docs/extending.md explains the keys.
type: object
additionalProperties: false
required: [seed, protocols, datasets]
properties:
  seed: {type: integer, minimum: 0}
  protocols:
    type: object
    required: [default, single_chain, ten_random_starts]
    additionalProperties: {$ref: fit.schema.yaml}
  datasets:
    type: object
    additionalProperties: {$ref: "#/$defs/dataset"}
$defs:
  pair: {type: array, minItems: 2, maxItems: 2, items: {type: integer, minimum: 1}}
  triple: {type: array, minItems: 3, maxItems: 3, items: {type: integer, minimum: 1}}
  dataset:
    type: object
    additionalProperties: false
    required: [file]
    dependentRequired: {url: [sha256], resamples: [sample, fits], class_seeds: [fits]}
    properties:
      title: {type: string}
      description: {type: string, default: ""}
      credit: {type: string, default: ""}
      file: {type: string, minLength: 1}
      url: {type: string, default: null}
      sha256: {type: string, pattern: "^[0-9a-f]{64}$", default: null}
      read:
        type: object
        default: {}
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
      greedy_seeds: {type: integer, minimum: 1, default: 1}
      resamples: {type: integer, minimum: 2, default: 0}
      class_seeds: {type: integer, minimum: 1, default: 0}
      holdout:
        type: object
        default: null
        additionalProperties: false
        required: [share, repeats, sizes]
        properties:
          share: {type: number, exclusiveMinimum: 0, exclusiveMaximum: 1}
          repeats: {type: integer, minimum: 1}
          sizes: {type: array, minItems: 1, items: {$ref: "#/$defs/pair"}}
