# Each room is a library that is given only the headers of the rooms that it uses.
schedule_rooms = [
  {
    'name': 'shop',
    'uses': [],
    'sources': files(
      'shop/fp-shop-changeovers.c', 'shop/fp-shop-clock.c', 'shop/fp-shop-frozen.c',
      'shop/fp-shop-hours.c', 'shop/fp-shop-open-work.c', 'shop/fp-shop-routes.c',
      'shop/fp-shop-stops.c', 'shop/fp-shop.c', 'shop/fp-time-off.c',
    ),
  },
  {
    'name': 'timing',
    'uses': ['shop'],
    'sources': files(
      'timing/fp-builder.c', 'timing/fp-moves.c', 'timing/fp-pins.c', 'timing/fp-schedule.c',
      'timing/fp-sequence.c', 'timing/fp-timing.c',
    ),
  },
  {
    'name': 'past',
    'uses': ['timing'],
    'sources': files(
      'past/fp-balance.c', 'past/fp-breakdown.c', 'past/fp-carry-over.c', 'past/fp-diary.c',
      'past/fp-freeze.c', 'past/fp-ledger-facts.c', 'past/fp-ledger-records.c',
      'past/fp-ledger-times.c', 'past/fp-ledger-verdicts.c', 'past/fp-ledger.c',
      'past/fp-oddities.c', 'past/fp-progress.c', 'past/fp-report-checks.c', 'past/fp-stints.c',
      'past/fp-tally.c', 'past/fp-verdicts.c',
    ),
  },
  {
    'name': 'analysis',
    'uses': ['timing'],
    'sources': files(
      'analysis/fp-analysis.c', 'analysis/fp-baseline.c', 'analysis/fp-days.c',
      'analysis/fp-overtime.c',
    ),
  },
]

room_deps = {}
all_room_deps = []
foreach room : schedule_rooms
  uses = [plan_dep]
  foreach other : room['uses']
    uses += room_deps[other]
  endforeach
  room_lib = static_library('fp-schedule-' + room['name'], room['sources'],
    include_directories: room['name'],
    implicit_include_directories: false,
    dependencies: uses,
    override_options: fastest,
  )
  room_dep = declare_dependency(link_with: room_lib, include_directories: room['name'], dependencies: uses)
  room_deps += {room['name']: room_dep}
  all_room_deps += room_dep
endforeach

schedule_dep = declare_dependency(dependencies: all_room_deps)
