blueprint:
  name: "hanstick: shed a load"
  description: >
    Turns a load off while the house draws more than the headroom, and on again when there is
    room for it. A load that you turned off yourself stays off. Without a target on the stick,
    nothing is limited. If the stick or the meter is away, nothing changes for three minutes.
    Then the load runs, unless you choose otherwise below.
  domain: automation
  homeassistant:
    min_version: 2024.10.0
  input:
    load:
      name: Load
      description: The switch of a water heater or another load that can wait.
      selector:
        entity: {filter: {domain: switch}}
    held:
      name: Held off
      description: >
        A toggle helper for this automation alone. It is on while the automation holds the load
        off, and remembers that through a restart.
      selector:
        entity: {filter: {domain: input_boolean}}
    watts:
      name: Power of the load
      default: 2000
      selector:
        number: {min: 100, max: 25000, step: 50, unit_of_measurement: W, mode: box}
    least_on:
      name: Least time on
      description: A long time can cost you the target, since the load stays on whatever happens.
      default: 5
      selector:
        number: {min: 1, max: 30, unit_of_measurement: min}
    least_off:
      name: Least time off
      default: 5
      selector:
        number: {min: 1, max: 30, unit_of_measurement: min}
    run_when_away:
      name: Run while the stick is away
      description: If this is off, the load is held off until the stick is back.
      default: true
      selector:
        boolean:
    stick:
      name: The stick's sensors
      description: Change these only for a second stick, or if you have changed their ids.
      collapsed: true
      input:
        headroom:
          name: Headroom
          default: sensor.hanstick_headroom
          selector: &power
            entity: {filter: {domain: sensor, device_class: power}}
        target:
          name: Tariff target
          default: sensor.hanstick_tariff_target
          selector: *power
        power_import:
          name: Power import
          default: sensor.hanstick_power_import
          selector: *power
        power_export:
          name: Power export
          default: sensor.hanstick_power_export
          selector: *power

triggers:
  # Once a minute, late enough to have a new hour's headroom.
  - trigger: time_pattern
    seconds: 15

variables:
  watts: !input watts
  least_on: !input least_on
  run_when_away: !input run_when_away
  headroom: !input headroom
  target: !input target
  power_import: !input power_import
  power_export: !input power_export
  missing: "{{ [headroom, target, power_import] | reject('has_value') | list }}"
  may_run_blind: "{{ run_when_away or states(target) == 'unknown' }}"
  spare: >
    {{ states(headroom) | float(0) - states(power_import) | float(0)
       + states(power_export) | float(0) }}
  too_much: "{{ not may_run_blind if missing else spare < 0 }}"
  # The 300 W keep it from going off again at once. Late in an hour, headroom can leap.
  room: >
    {{ may_run_blind if missing else spare >= watts + 300 and now().minute + least_on < 60 }}

conditions:
  - alias: No sensor has lost its value in the last three minutes
    condition: template
    value_template: >
      {{ not expand(missing) | selectattr('last_changed', '>', now() - timedelta(minutes=3))
         | list }}

actions:
  - choose:
      - alias: Shed the load
        conditions:
          - "{{ too_much }}"
          - {condition: state, entity_id: !input load, state: "on", for: {minutes: !input least_on}}
        sequence:
          - {action: input_boolean.turn_on, target: {entity_id: !input held}}
          - {action: switch.turn_off, target: {entity_id: !input load}}
      - alias: Restore the load
        conditions:
          - "{{ room }}"
          - {condition: state, entity_id: !input held, state: "on"}
          - {condition: state, entity_id: !input load, state: "off", for: {minutes: !input least_off}}
        sequence:
          - {action: switch.turn_on, target: {entity_id: !input load}}
      # Only now, so that a command that was lost is sent again. A slow switch gets two minutes.
      - alias: Let go of a load that is on again
        conditions:
          - {condition: state, entity_id: !input load, state: "on"}
          - {condition: state, entity_id: !input held, state: "on", for: {minutes: 2}}
        sequence:
          - {action: input_boolean.turn_off, target: {entity_id: !input held}}
