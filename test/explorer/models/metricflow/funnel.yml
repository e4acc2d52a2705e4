semantic_models:
  - name: visits
    model: ref('visits')
    defaults: { agg_time_dimension: visited_on }
    entities:
      - { name: visit, type: primary, expr: id }
      - { name: reader, type: foreign, expr: reader_id }
    dimensions:
      - { name: visited_on, type: time, type_params: { time_granularity: day } }
      - { name: channel, type: categorical }
    measures:
      - { name: visit_count, agg: sum, expr: 1 }
      - { name: minutes, agg: sum }
      - { name: converted_pages, agg: sum, expr: pages }

  - name: signups
    model: ref('signups')
    defaults: { agg_time_dimension: signed_on }
    entities:
      - { name: signup, type: primary, expr: id }
      - { name: card, type: foreign, expr: card_no }
      - { name: reader, type: foreign, expr: reader_id }
    dimensions:
      - { name: signed_on, type: time, type_params: { time_granularity: day } }
    measures:
      - { name: signup_count, agg: sum, expr: 1 }

  - name: readers
    model: ref('readers')
    defaults: { agg_time_dimension: born_on }
    entities:
      - { name: reader, type: primary, expr: id }
      - { name: card, type: unique, expr: card_no }
    dimensions:
      - { name: born_on, type: time, type_params: { time_granularity: day } }
      - { name: convention, type: categorical }
    measures:
      - { name: reader_count, agg: count_distinct, expr: id }

metrics:
  - { name: visits, label: Visits, type: simple, type_params: { measure: visit_count } }
  - { name: signups, label: Signups, type: simple, type_params: { measure: signup_count } }
  - name: web_visits
    label: Web visits
    type: simple
    type_params: { measure: visit_count }
    filter: "{{ Dimension('visit__channel') }} = 'web'"
  - name: signups_per_visit
    label: Signups per visit
    type: ratio
    type_params: { numerator: signups, denominator: visits }
  - name: visit_growth
    label: Visit growth
    type: derived
    type_params:
      expr: visits - earlier
      metrics: [{ name: visits }, { name: visits, alias: earlier, offset_window: 1 month }]
  - name: conversions
    label: Conversions
    type: conversion
    type_params:
      conversion_type_params:
        entity: reader
        calculation: conversions
        base_measure: visit_count
        conversion_measure: signup_count
        window: 7 days
  # Its filter names a dimension that no model has, so it has no SQL.
  - name: kiosk_minutes
    label: Kiosk minutes
    type: simple
    type_params: { measure: minutes }
    filter: "{{ Dimension('visit__device') }} = 'kiosk'"
