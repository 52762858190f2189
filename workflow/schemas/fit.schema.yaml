$schema: https://json-schema.org/draft/2020-12/schema
description: Fitting options, as the estimators and the search take them. A model ignores those that it lacks.
type: object
additionalProperties: false
properties:
  burn_in: {type: integer, minimum: 0}
  n_iter: {type: integer, minimum: 1}
  n_final: {type: integer, minimum: 1}
  n_init: {anyOf: [{type: integer, minimum: 1}, {const: auto}]}
  init: {enum: [diverse, kmeans, ward, random]}
  refine: {type: boolean}
  empty_clusters: {enum: [keep, restart]}
  max_restarts: {type: integer, minimum: 0}
  mean_update: {enum: [paper, weighted]}
  standardize: {type: boolean}
  center: {enum: [rows, columns, both, null]}
  normalize: {enum: [expression, counts, intensities, ratios, logs, null]}
  min_variance: {anyOf: [{type: number, minimum: 0}, {const: auto}]}
  levels: {type: array, minItems: 2, items: {type: number}}
  criterion: {enum: [icl, marginal]}
  strategy: {enum: [greedy, lookahead, exhaustive]}
