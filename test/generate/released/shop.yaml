openapi: 3.0.3
info: { title: Shop, version: '1' }
paths:
  /orders:
    post:
      operationId: placeOrder
      requestBody:
        content:
          application/json:
            schema:
              required: [card]
              properties:
                card: { type: string, writeOnly: true }
                gift: { enum: [yes, no, 2024-01-31] }
      responses:
        200:
          content:
            application/json:
              schema: { $ref: '#/components/schemas/Order' }
components:
  schemas:
    Order:
      description: A sale.
      required: [id]
      properties:
        id: { type: integer, readOnly: true }
        placed: { type: string, format: date-time }
        paid:
          anyOf:
            - { required: [by], properties: { by: { enum: [card] }, last4: { type: string } } }
            - { required: [by], properties: { by: { enum: [bank] }, iban: { type: string } } }
