$schema: https://json-schema.org/draft/2020-12/schema
description: One file of config/simulations. docs/extending.md explains the keys.
type: object
additionalProperties: false
required: [study, replicates, n, p, means, variances]
properties:
  title: {type: string}
  description: {type: string, default: ""}
  study: {enum: [recovery, exhaustive, greedy]}
  replicates: {type: integer, minimum: 1, maximum: 100000}
  n: {$ref: "#/$defs/count"}
  p: {$ref: "#/$defs/count"}
  means: {$ref: "#/$defs/matrix"}
  variances: {$ref: "#/$defs/matrix"}
  row_proportions: {$ref: "#/$defs/numbers", default: null}
  mean_proportions: {$ref: "#/$defs/numbers", default: null}
  variance_proportions: {$ref: "#/$defs/numbers", default: null}
  mean_separation: {type: number, minimum: 0, default: 1}
  variance_contrast: {type: number, minimum: 0, default: 1}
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
      additionalProperties: false
      properties:
        n_row_clusters: {$ref: "#/$defs/range"}
        n_mean_clusters: {$ref: "#/$defs/range"}
        n_variance_clusters: {$ref: "#/$defs/range"}
        n_column_clusters: {$ref: "#/$defs/range"}
  sweep:
    type: object
    default: {}
    maxProperties: 2
    additionalProperties: false
    properties:
      n: {$ref: "#/$defs/steps", items: {$ref: "#/$defs/count"}}
      p: {$ref: "#/$defs/steps", items: {$ref: "#/$defs/count"}}
      mean_separation: {$ref: "#/$defs/steps", items: {minimum: 0}}
      variance_contrast: {$ref: "#/$defs/steps", items: {minimum: 0}}
      degrees_of_freedom: {$ref: "#/$defs/steps"}
      skewness: {$ref: "#/$defs/steps"}
      missing: {$ref: "#/$defs/steps"}
  methods:
    type: array
    default: [parameter_wise]
    minItems: 1
    uniqueItems: true
    items: {enum: [parameter_wise, traditional, kmeans, gaussian_mixture, spectral_biclustering]}
  protocols: {type: array, default: [default, single_chain], minItems: 1, uniqueItems: true, items: {type: string}}
  fit: {$ref: fit.schema.yaml, default: {}}
$defs:
  count: {type: integer, minimum: 2}
  numbers: {type: array, minItems: 1, items: {type: number}}
  steps: {$ref: "#/$defs/numbers", uniqueItems: true}
  matrix: {type: array, minItems: 1, items: {$ref: "#/$defs/numbers"}}
  range: {type: array, minItems: 2, maxItems: 2, items: {type: integer, minimum: 1}}
