# Every kind of relationship, grain and calculation, and a view.
project: Depot
version:
  name: '1'
  calendar:
    fiscal_year_start: 4
    grains:
      - { name: sprint, every: 2 weeks, origin: 2026-01-05 }
      - { name: season, date: Calendar day, value: Season start }
connections:
  - { name: W, type: postgresql, schema: world }
dimension_groups:
  - name: Tags
    connection: W
    table: tags
    primary_key: [order_id, tag]
    dimensions: [{ name: Tag, column: tag, type: text }]
  - name: Managers
    connection: W
    table: managers
    primary_key: [store_id, since]
    dimensions: [{ name: Manager, column: manager, type: text }]
  - name: Prices
    connection: W
    table: prices
    primary_key: [item, since]
    dimensions: [{ name: Price list, column: list, type: text }]
  - name: Bands
    connection: W
    table: bands
    dimensions:
      - { name: Band, column: band, type: text }
      - { name: Low, column: low, type: numeric }
      - { name: High, column: high, type: numeric }
  - name: Days
    connection: W
    table: days
    primary_key: day
    dimensions:
      - { name: Calendar day, column: day, type: date }
      - { name: Season start, column: season, type: date }
fact_tables:
  - name: Orders
    connection: W
    table: orders
    primary_key: id
    primary_date: Placed
    facts: [{ name: Freight, column: freight, type: numeric }]
    dimensions:
      - name: Placed
        column: placed
        type: date
        grains: [{ name: half_month, every: 2 weeks 1 day }]
      - { name: Channel, column: channel, type: text }
    measures:
      - { name: Order count, formula: COUNT(*) }
    relationships:
      - { dimension_group: Tags, foreign_key: id, primary_key: order_id, cardinality: many }
      - dimension_group: Managers
        foreign_key: store_id
        primary_key: store_id
        valid: { at: Placed, from: since, to: until }
  - name: Lines
    connection: W
    table: lines
    primary_date: Shipped
    facts:
      - { name: Amount, column: amount, type: numeric }
      - { name: Item total, formula: 'FIXED(MAX([Weight]), [Item])' }
      - { name: Weight, column: weight, type: numeric }
    dimensions:
      - { name: Shipped, column: shipped, type: date }
      - { name: Billed, column: billed, type: date }
      - { name: Item, column: item, type: text }
    measures:
      - { name: Revenue, formula: 'SUM([Amount])' }
      - { name: Billed revenue, formula: '[Revenue]', primary_date: Billed }
      - { name: Last year, formula: "SHIFT([Revenue], -1, 'year')" }
      - { name: Share, formula: '[Revenue] / EXCLUDE([Revenue], [Channel])' }
      - { name: Per item, formula: 'AVG(INCLUDE([Revenue], [Item]))' }
      - { name: Place, formula: 'RANK([Revenue], [Channel])' }
      - { name: Heavy, formula: 'SUM({[Item total] > 10} [Amount])' }
      - { name: Upper, formula: 'PERCENTILE([Amount], 0.9)' }
    relationships:
      - { fact_table: Orders, foreign_key: order_id, required: true }
      - dimension_group: Prices
        foreign_key: item
        primary_key: item
        valid: { at: metric_time, from: since, to: until }
      - { dimension_group: Bands, condition: '[Amount] >= [Low] AND [Amount] < [High]' }
views:
  - name: Shop floor
    description: What the stores look at
    root: Lines
    members: [Revenue, Item, { name: Boss, element: Manager, title: Store manager }]
    folders: [{ name: People, members: [Boss] }]
