server:
  address: 127.0.0.1

spring:
  application:
    name: music-store
  mvc:
    problemdetails:
      enabled: true

management:
  endpoints:
    web:
      exposure:
        include: health, metrics
