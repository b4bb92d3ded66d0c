server:
  address: 127.0.0.1

spring:
  application:
    name: music-store
  datasource:
    hikari:
      data-source-properties:
        foreign_keys: true # SQLite checks them only if it is asked to, and the other drivers ignore this
  mvc:
    problemdetails:
      enabled: true

rowloom:
  json-api:
    path: /api

management:
  endpoints:
    web:
      exposure:
        include: health, metrics
