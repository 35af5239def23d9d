blueprint:
  name: "hanstick: charge a car"
  description: >
    Sets a charger's current so that the car gets what the house leaves of the headroom, and
    pauses it below the least current. A charger that you turned off yourself stays off. Without
    a target on the stick, the car gets the most current. If the stick or the meter is away,
    nothing changes for three minutes. Then the car gets the current that you choose below.
    This is too slow to protect a fuse, so keep the charger's own limits.
  domain: automation
  homeassistant:
    min_version: 2024.10.0
  input:
    current:
      name: Charger's current
      description: The number that sets the current, in amperes. It may change once a minute.
      selector:
        entity: {filter: {domain: number}}
    charger:
      name: Charger's switch
      description: The switch that pauses charging when it is off.
      selector:
        entity: {filter: {domain: switch}}
    held:
      name: Held off
      description: >
        A toggle helper for this automation alone. It is on while the automation has paused the
        charger, and remembers that through a restart.
      selector:
        entity: {filter: {domain: input_boolean}}
    watts_per_ampere:
      name: Phases
      description: How the car charges. If that varies, choose the most phases.
      selector:
        select:
          options:
            - {label: "One phase, 230 V", value: "230"}
            - {label: "Three phases, 230 V (Norwegian three-wire grid)", value: "400"}
            - {label: "Three phases, 400 V", value: "690"}
    least:
      name: Least current
      description: Most cars cannot charge with less than 6 A.
      default: 6
      selector: &amperes
        number: {min: 1, max: 80, unit_of_measurement: A, mode: box}
    most:
      name: Most current
      description: No more than the charger's circuit and the car can take.
      default: 16
      selector: *amperes
    away:
      name: Current while the stick is away
      description: Less than the least current pauses the charger until the stick is back.
      default: 6
      selector:
        number: {min: 0, max: 80, unit_of_measurement: A, mode: box}
    fuse:
      name: Main fuse
      description: The current is lowered when the busiest phase carries more than this.
      default: 63
      selector:
        number: {min: 10, max: 250, unit_of_measurement: A, mode: box}
    least_on:
      name: Least time charging
      description: A long time can cost you the target, since the least current flows meanwhile.
      default: 5
      selector: &minutes
        number: {min: 1, max: 30, unit_of_measurement: min}
    least_off:
      name: Least time paused
      default: 5
      selector: *minutes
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
        phases:
          name: Current of each phase
          description: Those that your meter does not have are ignored.
          default:
            - sensor.hanstick_current_l1
            - sensor.hanstick_current_l2
            - sensor.hanstick_current_l3
          selector:
            entity: {multiple: true, filter: {domain: sensor, device_class: current}}

triggers:
  # Once a minute, late enough to have a new hour's headroom.
  - trigger: time_pattern
    seconds: 15

variables:
  current: !input current
  charger: !input charger
  watts_per_ampere: !input watts_per_ampere
  least: !input least
  most: !input most
  away: !input away
  fuse: !input fuse
  least_on: !input least_on
  headroom: !input headroom
  target: !input target
  power_import: !input power_import
  power_export: !input power_export
  phases: !input phases
  missing: "{{ [headroom, target, power_import] | reject('has_value') | list }}"
  spare: >
    {{ states(headroom) | float(0) - states(power_import) | float(0)
       + states(power_export) | float(0) }}
  # All of these are amperes.
  present: "{{ states(current) | float(0) }}"
  drawn: "{{ present if is_state(charger, 'on') else 0 }}"
  busiest: "{{ phases | map('states') | map('float', 0) | map('abs') | max | default(0) }}"
  by_fuse: "{{ drawn + fuse - busiest }}"
  by_headroom: "{{ drawn + spare / watts_per_ampere | int }}"
  allowed: >
    {{ most if states(target) == 'unknown' else away if missing else [by_headroom, by_fuse] | min }}
  wanted: "{{ [[allowed | int, least] | max, most, state_attr(current, 'max') or most] | min }}"
  # Late in an hour, headroom can leap, only to fall back at the full hour.
  late: "{{ not missing and now().minute + least_on >= 60 }}"

conditions:
  - "{{ has_value(current) }}"
  - alias: No sensor has lost its value in the last three minutes
    condition: template
    value_template: >
      {{ not expand(missing) | selectattr('last_changed', '>', now() - timedelta(minutes=3))
         | list }}

actions:
  - choose:
      - alias: Pause below the least current, and at once if the fuse needs it
        conditions:
          - "{{ allowed < least and is_state(charger, 'on') }}"
          - or:
              - "{{ not missing and by_fuse < least }}"
              - {condition: state, entity_id: !input charger, state: "on", for: {minutes: !input least_on}}
        sequence:
          - {action: input_boolean.turn_on, target: {entity_id: !input held}}
          - {action: switch.turn_off, target: {entity_id: !input charger}}
      - alias: Resume with an ampere to spare, so as not to pause again at once
        conditions:
          - "{{ allowed >= least + (0 if missing else 1) and not late }}"
          - {condition: state, entity_id: !input held, state: "on"}
          - {condition: state, entity_id: !input charger, state: "off", for: {minutes: !input least_off}}
        sequence:
          - &set_current
            action: number.set_value
            target: {entity_id: !input current}
            data: {value: "{{ wanted }}"}
          - {action: switch.turn_on, target: {entity_id: !input charger}}
      - alias: Lower the current at once
        conditions: "{{ wanted < drawn }}"
        sequence: [*set_current]
      - alias: Raise it when the car has had three minutes to follow the last change
        conditions:
          - "{{ wanted > present and not late }}"
          - "{{ now() - states[current].last_changed >= timedelta(minutes=3) }}"
          - {condition: state, entity_id: !input charger, state: "on", for: {minutes: 3}}
        sequence: [*set_current]
      # Only now, so that a command that was lost is sent again. A slow switch gets two minutes.
      - alias: Let go of a charger that is on again
        conditions:
          - {condition: state, entity_id: !input charger, state: "on"}
          - {condition: state, entity_id: !input held, state: "on", for: {minutes: 2}}
        sequence:
          - {action: input_boolean.turn_off, target: {entity_id: !input held}}
