defaults: &defaults { host: localhost, port: 80, ratio: 0.5 }
servers:
  - name: web
    <<: *defaults
    day: '2024-01-31'
  - { name: db, tls: true, note: ~ }
