$schema: https://json-schema.org/draft/2020-12/schema
description: One file of config/simulations. docs/extending.md explains the keys.
# names.yaml is no file: it is made from the catalogue of families when the schemas are loaded.
type: object
additionalProperties: false
required: [replicates]
properties:
  title: {type: string}
  description: {type: string, default: ""}
  question: {type: string, default: ""}
  study: {enum: [recovery, exhaustive, greedy, lookahead]}
  replicates: {type: integer, minimum: 1, maximum: 100000}
  n: {$ref: "#/$defs/count"}
  p: {$ref: "#/$defs/count"}
  family: {$ref: "names.yaml#/family", default: gaussian}
  parameters: {type: object, default: {}, additionalProperties: {type: array}}
  levels: {type: integer, minimum: 2, default: 2}
  means: {$ref: "#/$defs/matrix"}
  variances: {$ref: "#/$defs/matrix"}
  row_proportions: {$ref: "#/$defs/numbers", default: null}
  mean_proportions: {$ref: "#/$defs/numbers", default: null}
  variance_proportions: {$ref: "#/$defs/numbers", default: null}
  mean_separation: {type: number, minimum: 0, default: 1}
  variance_contrast: {type: number, minimum: 0, default: 1}
  signal: {type: number, minimum: 0, default: 1}
  cluster_sizes: {enum: [exact, multinomial], default: exact}
  column_partitions: {enum: [independent, coinciding], default: independent}
  noise: {enum: [gaussian, student_t, skewed], default: gaussian}
  degrees_of_freedom: {type: number, default: 5}
  skewness: {type: number, default: 1}
  missing: {type: number, default: 0}
  search:
    description: One range for every partition, or a range for each.
    default: {}
    if: {type: array}
    then: {$ref: "#/$defs/range"}
    else:
      type: object
      propertyNames: {$ref: "names.yaml#/size"}
      additionalProperties: {$ref: "#/$defs/range"}
  sweep:
    description: The levels of each factor. Those of a key, or of an option of the fit, must also be valid there.
    type: object
    default: {}
    propertyNames: {type: string}
    additionalProperties: {type: array, minItems: 1, items: {type: [number, string, boolean, "null"]}}
  code: {type: string, default: null}
  generator: {type: string}
  arguments: {type: object, default: {}, propertyNames: {type: string}}
  methods: {$ref: "#/$defs/names", minItems: 1}
  measures: {$ref: "#/$defs/names", default: []}
  table:
    type: object
    default: {}
    additionalProperties: false
    properties:
      measures: {$ref: "#/$defs/names", minItems: 1}
      labels: {type: object, propertyNames: {type: string}, additionalProperties: {type: string}}
  seconds_per_fit: {type: number, exclusiveMinimum: 0, default: 1}
  mem_mb: {type: integer, minimum: 1, default: null}
  protocols: {type: array, default: [default, single_chain], minItems: 1, uniqueItems: true, items: {type: string}}
  fewer_replicates: {type: object, default: {}, additionalProperties: {type: integer, minimum: 1}}
  own_protocols: {type: object, default: {}, additionalProperties: {$ref: fit.schema.yaml}}
  fit: {$ref: fit.schema.yaml, default: {}}
$defs:
  count: {type: integer, minimum: 2}
  numbers: {type: array, minItems: 1, items: {type: number}}
  names: {type: array, uniqueItems: true, items: {type: string}}
  matrix: {type: array, minItems: 1, items: {$ref: "#/$defs/numbers"}}
  range: {type: array, minItems: 2, maxItems: 2, items: {type: integer, minimum: 1}}
