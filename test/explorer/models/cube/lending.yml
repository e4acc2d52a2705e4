cubes:
  - name: loans
    sql_table: loans
    joins:
      - { name: branches, relationship: many_to_one, sql: '{CUBE}.branch_id = {branches}.id' }
    dimensions:
      - { name: id, sql: id, type: number, primary_key: true }
      - { name: lent_on, sql: lent_on, type: time }
      - { name: genre, sql: genre, type: string, meta: { synonyms: [shelf] } }
    measures:
      - {
          name: count,
          type: count,
          drill_members: [branches.name],
          meta: { synonyms: [checkouts] },
        }
      - name: fines
        sql: fine
        type: sum
        format: currency
        meta: { steward: { team: Circulation, reviewed: true } }
      - name: late_count
        type: count
        filters: [{ sql: '{CUBE}.fine > 0' }]
      - { name: raw_fines, sql: fine, type: sum, public: false }
      - name: fines_in_the_trailing_quarter_of_a_year_in_all
        sql: fine
        type: sum
        rolling_window: { trailing: 3 month }
      - name: fines_in_the_trailing_quarter_of_a_year_at_most
        sql: fine
        type: max
        rolling_window: { trailing: 3 month }
      - { name: per_branch, type: number, sql: '1.0 * {count} / {branches.count}' }
    pre_aggregations:
      - name: by_month
        measures: [count, fines]
        dimensions: [genre]
        time_dimension: lent_on
        granularity: month
        refresh_key: { every: 1 hour }

  - name: branches
    sql_table: branches
    dimensions:
      - { name: id, sql: id, type: number, primary_key: true }
      - { name: name, sql: name, type: string }
    measures:
      - { name: count, type: count }

views:
  - name: circulation
    cubes:
      - { join_path: loans, includes: [count, fines, genre] }
